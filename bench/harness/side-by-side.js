import { ratio, seconds } from './format.js';

const isCutShort = ({ stoppedBy }) => stoppedBy === 'time';
const areCutShort = ({ ours, theirs }) => isCutShort(ours) && isCutShort(theirs);
const total = (runs, key) => runs.reduce((sum, run) => sum + run[key], 0);

/** The runs of one suite, each paired with the same run of another version. */
export class SideBySide {
  #pairs = [];

  /** Once the other version has taken far longer than ours, the comparison is settled. */
  limitFor(ours, timeLimit) {
    return isCutShort(ours) ? timeLimit : Math.min(timeLimit, Math.ceil(10 + 3 * ours.seconds));
  }

  add(ours, theirs) {
    this.#pairs.push({ ours, theirs });
  }

  /** In words; empty if nothing was compared. */
  get summary() {
    const ended = this.#pairs.filter((pair) => !areCutShort(pair));
    const limited = this.#pairs.filter(areCutShort);
    const sentences = [ended.length > 0 && times(ended), limited.length > 0 && values(limited)].filter(
      Boolean,
    );
    return sentences.length > 0 ? `Against the version in FOLDER: ${sentences.join('; ')}.` : '';
  }
}

function times(pairs) {
  const [ours, theirs] = [pairs.map((pair) => pair.ours), pairs.map((pair) => pair.theirs)];
  const [now, then] = [total(ours, 'processSeconds'), total(theirs, 'processSeconds')];
  const least = (runs) => (runs.some(isCutShort) ? 'at least ' : '');
  return `the processes of ${pairs.length} runs take ${least(ours)}${seconds(now)} s, against ${least(theirs)}${seconds(then)} s (${ratio(now / then)})`;
}

function values(pairs) {
  const gapOf = ({ gap }) => gap ?? Infinity;
  const count = (test) => pairs.filter(({ ours, theirs }) => test(gapOf(ours), gapOf(theirs))).length;
  const [smaller, larger] = [count((ours, theirs) => ours < theirs), count((ours, theirs) => ours > theirs)];
  return `of ${pairs.length} runs that reach their limit, ${smaller} leave a smaller gap and ${larger} a larger one`;
}
