import type { Facts } from '../../plugin/presentation.js';
import type { Answer, Entry } from '../answer.js';
import { factText, namesOfFacts, type Phrases, phrasesOf } from '../phrases.js';
import { capitalized, plural, singular } from '../terms.js';
import { type Content, folded, type Markup, markup, note, phrases, section, table } from './markup.js';
import { formatNumber, shorten } from './words.js';

const mostGroups = 1000;
const mostLabels = 20_000;
const cardsInView = 12;
const labelsInView = 40;

interface Card extends Phrases {
  readonly title: string;
  readonly labels: readonly string[];
  /** For each label, or none. */
  readonly rows: readonly Facts[];
}

function cardOf(answer: Answer, entry: Entry): Card {
  // A problem that names its items puts what matters into the names.
  const rows = answer.presentation.itemName ? [] : answer.itemFacts(entry.group);
  const labels = rows.length > 0 ? answer.names(entry) : answer.countedNames(entry);
  return { title: answer.title(entry), labels, rows, ...phrasesOf(answer, entry, formatNumber) };
}

/** The most entries of one list, such that all lists together hold about `mostLabels`. */
function fairLength(lists: readonly (readonly string[])[]): number {
  const sizes = lists.map(({ length }) => length).sort((a, b) => a - b);
  let left = mostLabels;
  for (const [index, size] of sizes.entries()) {
    const fairShare = Math.floor(left / (sizes.length - index));
    if (size > fairShare) return fairShare;
    left -= size;
  }
  return Infinity;
}

function chips(labels: readonly string[], limit: number, inView: number): Content {
  const shown = labels.slice(0, limit).map((label) => markup`<li>${shorten(label)}</li>`);
  return [folded(shown, inView, (part) => markup`<ul class="labels">${part}</ul>`), omitted(labels, limit)];
}

function omitted({ length }: readonly string[], limit: number): Content {
  return length > limit && note(`and ${formatNumber(length - limit)} more`);
}

function itemTable({ labels, rows }: Card, noun: string, limit: number): Content {
  const names = namesOfFacts(rows);
  const cells = labels
    .slice(0, limit)
    .map((label, place) => [
      shorten(label),
      ...names.map((name) => shorten(factText(rows[place]?.[name], formatNumber))),
    ]);
  return [table([noun, ...names].map(capitalized), cells), omitted(labels, limit)];
}

function renderCard(card: Card, noun: string, limits: { items: number; lists: number }): Markup {
  const lists = card.lists.map(
    ([
      name,
      labels,
    ]) => markup`<details class="more"><summary>${capitalized(name)}: ${formatNumber(labels.length)}</summary>
      ${chips(labels, limits.lists, Infinity)}</details>`,
  );
  return markup`<article><header><h3>${shorten(card.title)}</h3>${phrases(card.facts)}</header>
    ${card.rows.length > 0 ? itemTable(card, noun, limits.items) : chips(card.labels, limits.items, labelsInView)}
    ${lists}</article>`;
}

/** The best solution, by label. */
export function groupsSection(answer: Answer): Markup | null {
  const { entries, terms, result } = answer;
  if (result.groups === null) return null;
  const cards = entries.slice(0, mostGroups).map((entry) => cardOf(answer, entry));
  const unused = answer.unused();
  const rest = {
    title: 'Left out',
    labels: unused,
    facts: [terms.items(unused.length)],
    lists: [],
    rows: [],
  };
  const limits = {
    items: fairLength([unused, ...cards.map(({ labels }) => labels)]),
    lists: fairLength(cards.flatMap(({ lists }) => lists.map(([, labels]) => labels))),
  };
  const render = (card: Card): Markup => renderCard(card, singular(terms.item), limits);
  const kind = cards.some(({ rows }) => rows.length > 0) ? 'groups wide' : 'groups';
  const grid = (part: Content): Markup => markup`<div class="${kind}">${part}</div>`;
  const all = `${formatNumber(entries.length)} ${answer.counted ? 'kinds of ' : ''}${plural(terms.group)}`;
  const cut = cards.length < entries.length;
  return section(
    'The solution',
    cards.length === 0 && note(`It has no ${plural(terms.group)}.`),
    answer.counted &&
      note(`${capitalized(plural(terms.group))} that are alike are shown once, with their number.`),
    cut && note(`These are the first ${formatNumber(mostGroups)} of ${all}.`),
    (cut || Math.min(limits.items, limits.lists) < Infinity) &&
      note(markup`<code>--table groups=FILE.csv</code> writes the whole solution.`),
    folded(cards.map(render), cardsInView, grid),
    unused.length > 0 && grid(render(rest)),
  );
}
