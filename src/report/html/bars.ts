import { max, sum } from 'd3-array';
import type { Group } from '../../model/group.js';
import type { BarsPicture } from '../../plugin/presentation.js';
import type { Answer } from '../answer.js';
import { headingOf } from './heading.js';
import { type Content, folded, type Markup, markup, note, phrases, share } from './markup.js';
import { formatNumber, shorten } from './words.js';

const mostBars = 200;
const barsInView = 25;

/** More parts than this are drawn as one, and more equal items than this have no marks between them. */
const mostParts = 60;

/** Equal items that follow each other. */
interface Part {
  readonly name: string;
  readonly short?: string;
  /** Of one item. */
  readonly size: number;
  count: number;
}

function partsOf(answer: Answer, picture: BarsPicture, group: Group): Part[] {
  const names = answer.names({ group, index: -1, count: 1 });
  const items = group.items.map((item, place) => ({
    name: names[place],
    short: picture.shortName?.(item),
    size: picture.size(item, group),
  }));
  if (!answer.grouping?.ordered) items.sort((a, b) => b.size - a.size);
  const parts: Part[] = [];
  for (const { name, short, size } of items) {
    const last = parts.at(-1);
    if (last?.name === name && last.size === size) last.count++;
    else parts.push({ name, short, size, count: 1 });
  }
  if (parts.length <= mostParts) return parts;
  return [{ name: answer.terms.items(items.length), size: sum(items, ({ size }) => size), count: 1 }];
}

/**
 * A label that is cut short reads as another, so the style sheet shows one only where it fits whole. The name
 * covers a shorter label: the size, if the name gives it too.
 */
function drawPart({ name, short: given, size, count }: Part, capacity: number): Markup {
  const times = count > 1 ? `${count} × ` : '';
  const full = times + shorten(name, 80);
  const short =
    given === undefined
      ? name.endsWith(` (${size})`) && `${times}${size}`
      : times + shorten(String(given), 80);
  const marks = count > 1 && count <= mostParts && `;--count:${count}`;
  return markup`<div style="width:${share((count * size) / capacity || 0)}${marks}" title="${full}">${
    short && markup`<p aria-hidden="true"><span>${short}</span></p>`
  }<p><span>${full}</span></p></div>`;
}

/** The group's items in a bar, whose width is its share of the `longest`. */
export function barOf(answer: Answer, picture: BarsPicture, group: Group, longest: number): Markup {
  const capacity = picture.capacity(group);
  const parts = partsOf(answer, picture, group).map((part) => drawPart(part, capacity));
  return markup`<div class="fill" style="width:${share(capacity / longest || 0)}">${parts}</div>`;
}

/** A bar for each group, or for each kind of group. All are drawn to one scale. */
export function barsFigure(answer: Answer, picture: BarsPicture): Content {
  const { entries } = answer;
  const drawn = entries.slice(0, mostBars).map((entry, place) => {
    const { title, facts } = headingOf(answer, entry, place);
    const size = answer.terms.items(entry.group.items.length);
    return {
      entry,
      title,
      facts: facts.filter((fact) => fact !== size),
      capacity: picture.capacity(entry.group),
    };
  });
  const longest = max(drawn, ({ capacity }) => capacity) ?? 0;
  const bars = drawn.map(({ entry, title, facts }) => {
    return markup`<li><b>${title}</b>
      <div>${barOf(answer, picture, entry.group, longest)}</div>
      ${phrases(facts)}</li>`;
  });
  // The text beside the bars takes the same room in every row, also behind the fold.
  const titles = max(drawn, ({ title }) => title.length) ?? 0;
  const facts = max(drawn, (bar) => bar.facts.join(' · ').length) ?? 0;
  const list = (part: Content): Markup =>
    markup`<ol class="bars" style="--titles:${titles}ch;--facts:${facts}ch">${part}</ol>`;
  return [
    folded(bars, barsInView, list),
    drawn.length < entries.length &&
      note(`These are the first ${mostBars} of ${formatNumber(entries.length)} bars.`),
  ];
}
