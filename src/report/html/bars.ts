import type { BarsPicture } from '../../plugin/presentation.js';
import type { Answer, Entry } from '../answer.js';
import { phrasesOf } from '../phrases.js';
import { type Content, folded, type Markup, markup, note, phrases, share } from './markup.js';
import { formatNumber, shorten } from './words.js';

const mostBars = 200;
const barsInView = 25;

/** More items than this are drawn as one part. */
const mostParts = 60;

function bar(answer: Answer, picture: BarsPicture, entry: Entry, longest: number): Markup {
  const { group } = entry;
  const capacity = picture.capacity(group);
  const names = answer.names(entry);
  const items = group.items.map((item, place) => ({
    name: shorten(names[place], 80),
    size: picture.size(item, group),
  }));
  if (!answer.grouping?.ordered) items.sort((a, b) => b.size - a.size);
  const whole = {
    name: answer.terms.items(items.length),
    size: items.reduce((sum, { size }) => sum + size, 0),
  };
  const parts = (items.length > mostParts ? [whole] : items).map(
    ({ name, size }) =>
      markup`<span style="width:${share(size / capacity || 0)}" title="${name}">${name}</span>`,
  );
  const facts = phrasesOf(answer, entry, formatNumber).facts.filter((fact) => fact !== whole.name);
  return markup`<li><b>${shorten(answer.title(entry), 80)}</b>
    <div><div class="fill" style="width:${share(capacity / longest || 0)}">${parts}</div></div>
    ${phrases(facts)}</li>`;
}

/** A bar for each group, or for each kind of group. All are drawn to one scale. */
export function barsFigure(answer: Answer, picture: BarsPicture): Content {
  const { entries } = answer;
  const drawn = entries.slice(0, mostBars);
  const longest = Math.max(...drawn.map(({ group }) => picture.capacity(group)));
  const bars = drawn.map((entry) => bar(answer, picture, entry, longest));
  return [
    folded(bars, barsInView, (part) => markup`<ol class="bars">${part}</ol>`),
    drawn.length < entries.length &&
      note(`These are the first ${mostBars} of ${formatNumber(entries.length)} bars.`),
  ];
}
