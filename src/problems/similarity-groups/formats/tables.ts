import type { InputSource } from '../../../api.js';
import { counted, Labels, shown } from '../../shared/reading.js';
import { MAX_ITEMS } from '../instance.js';
import { PairCollector, type SimilarityFile } from './pairs.js';

const OTHERWISE = 'if each row is a pair of items, give --format edges';

const DISTANCE = /dist(?!ri|in)|dissim|diff|diverg|cost|error|entfernung|abstand|(\b|_)(km|miles)\b/i;

function warnOfDistances(source: InputSource, what: string): void {
  source.warn(
    `${what} is read as similarities, so the groups get the largest values; ` +
      'to group what is close, put a minus before each',
  );
}

/** One pair a row: two labels and a similarity, which is 1 if there is no such column. */
export function readEdgeList(source: InputSource): SimilarityFile {
  const items = new Labels('item', MAX_ITEMS);
  const pairs = new PairCollector(source, (item) => items.list[item]);
  const table = source.table();
  const roles = ['first item', 'second item', 'similarity'];
  const sides = [new Set<string>(), new Set<string>()];
  for (const line of table.list(roles)) {
    sides.forEach((labels, end) => labels.add(line.fields[end]));
    const [first, second] = [0, 1].map((end) => items.add(line.fields[end], line));
    pairs.add(first, second, line.fields.length > 2 ? line.real(2, 'the similarity') : 1, line);
  }
  const loops =
    pairs.loops > 0 ? `${counted(pairs.loops, 'pair')} of an item with itself ignored` : undefined;
  const holdsNumbers = sides.map((labels) => [...labels].every((label) => /^[\d.,+-]+$/.test(label)));
  if (holdsNumbers[0] !== holdsNumbers[1])
    source.warn(
      'the items are words in one column and numbers in the other, so the file may have been misread; see --columns',
    );
  const heading = table.headings(roles)?.[2];
  if (heading && DISTANCE.test(heading)) warnOfDistances(source, `the column ${shown(heading)}`);
  return { items: items.list, pairs, remark: loops };
}

/** A row and a column for each item. The diagonal is ignored, and of each pair one cell may be empty. */
export function readSquareTable(source: InputSource): SimilarityFile {
  const { width, columnLabels, rows } = source.table().grid();
  if (width > MAX_ITEMS) source.fail(`the limit is ${counted(MAX_ITEMS, 'item')}`);
  const labels = [...(columnLabels ?? [])];
  // What stands above and before the first label: a title, and the corner cell.
  const caption = columnLabels ? source.text.slice(0, Math.min(200, source.text.search(/[,;\t]/))) : '';
  const word = caption.match(/\p{L}+/gu)?.find((each) => DISTANCE.test(each));
  if (word) warnOfDistances(source, `the table headed ${shown(word)}`);
  const columnOf = new Map(labels.map((label, column) => [label.normalize(), column]));
  const pairs = new PairCollector(source, (item) => labels[item] ?? String(item + 1));
  const shortRows = [];
  let count = 0;
  for (const { label, line } of rows) {
    if (count === width)
      line.fail(`the table has more rows than its ${counted(width, 'column')}; ${OTHERWISE}`);
    let item = count++;
    if (label !== null && !columnLabels) labels.push(label);
    else if (label !== null)
      item =
        columnOf.get(label.normalize()) ??
        line.fail(`no column has this row's label ${shown(label)}; ${OTHERWISE}`);
    line.fields.forEach((cell, other) => {
      if (other === item || !cell) return;
      const truth = /\d|-/.test(cell) ? null : line.truth(other);
      pairs.add(item, other, truth === null ? line.real(other, `value ${other + 1}`) : Number(truth), line);
    });
    if (line.fields.length < width) shortRows.push({ item, line });
  }
  if (count < width)
    source.fail(`the table has ${counted(width, 'column')} but ${counted(count, 'row')}; ${OTHERWISE}`);
  // A row may stop early only as the rows of a triangle do, or else its values may have shifted.
  for (const { item, line } of shortRows) {
    const { length } = line.fields;
    if (length !== item && length !== item + 1)
      line.fail(`expected ${counted(width, 'value')} but found ${length}`);
  }
  const missing = (width * (width - 1)) / 2 - pairs.distinct;
  const remark = missing > 0 ? `${counted(missing, 'pair')} left empty and read as 0` : undefined;
  return { items: labels.length > 0 ? labels : width, pairs, remark };
}
