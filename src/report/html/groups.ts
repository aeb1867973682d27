import { Grouping } from '../../model/grouping.js';
import type { Result } from '../../model/result.js';
import type { Problem } from '../../plugin/definition.js';
import { aboutGroup, groupName, nounsOf, withRepeatsCounted } from '../names.js';
import { type Markup, markup, note, section } from './markup.js';
import { counted, formatNumber, senseWords, shorten } from './words.js';

const mostGroups = 1000;
const mostLabels = 20_000;

interface Card {
  readonly name: string;
  readonly labels: readonly string[];
  readonly facts: readonly string[];
}

/** The items of each group, by number. */
export function itemsOf(groups: readonly (readonly string[])[], { labels }: Grouping): number[][] {
  const numbers = new Map(labels.map((label, item) => [label, item]));
  return groups.map((group) => group.flatMap((label) => numbers.get(label) ?? []));
}

function cardsOf(problem: Problem, result: Result, groups: readonly string[][]): Card[] {
  const noun = nounsOf(result.problem);
  const card = (name: string, labels: readonly string[], ...facts: string[]): Card => ({
    name,
    labels,
    facts: [counted(labels.length, noun.item), ...facts],
  });
  const nameOf = (index: number): string => groupName(result.problem, index);
  if (problem.kind === 'search') return groups.map((labels, index) => card(nameOf(index), labels));

  const grouping = new Grouping(problem.definition, problem.instance);
  const objective = senseWords[result.sense].objective.toLowerCase();
  const numbers = new Map(grouping.labels.map((label, item) => [label, item]));
  const factsOf = (index: number): string[] => {
    const [type, data] = [result.groupTypes?.[index], result.groupData?.[index]];
    const items = groups[index].flatMap((label) => numbers.get(label) ?? []);
    const cost = problem.definition.cost(problem.instance, items, type ?? 0, data);
    return [`${objective} ${formatNumber(cost)}`, ...aboutGroup(type, data)];
  };
  // The labels of patterns may be those of merged items, which the instance does not have.
  const cards = result.patterns
    ? result.patterns
        .toSorted((a, b) => b.count - a.count)
        .map(({ items, count, type, data }) => ({
          ...card(counted(count, noun.group.toLowerCase()), items, ...aboutGroup(type, data)),
          labels: withRepeatsCounted(items),
        }))
    : groups.map((labels, index) => card(nameOf(index), labels, ...factsOf(index)));
  const used = new Set(groups.flat());
  const unused = grouping.labels.filter((label) => !used.has(label));
  return unused.length > 0 ? [...cards, card('In no group', unused)] : cards;
}

/** The most labels of one card, such that all cards together hold about `mostLabels`. */
function labelsPerCard(cards: readonly Card[]): number {
  const sizes = cards.map(({ labels }) => labels.length).sort((a, b) => a - b);
  let left = mostLabels;
  for (const [index, size] of sizes.entries()) {
    const fairShare = Math.floor(left / (sizes.length - index));
    if (size > fairShare) return fairShare;
    left -= size;
  }
  return Infinity;
}

function renderCard({ name, labels, facts }: Card, limit: number): Markup {
  const shown = labels.slice(0, limit).map((label) => markup`<li>${shorten(label)}</li>`);
  return markup`<article><header><h3>${name}</h3><span>${facts.join(' · ')}</span></header>
    <ul class="labels">${shown}</ul>
    ${labels.length > limit && note(`and ${formatNumber(labels.length - limit)} more`)}</article>`;
}

/** The best solution, by label. */
export function groupsSection(problem: Problem, result: Result): Markup | null {
  if (result.groups === null) return null;
  const cards = cardsOf(problem, result, result.groups);
  const shown = cards.slice(0, mostGroups);
  const limit = labelsPerCard(shown);
  const all = result.patterns
    ? counted(result.patterns.length, 'pattern')
    : counted(result.groups.length, 'group');
  return section(
    'The solution',
    cards.length === 0 && note('It has no groups.'),
    shown.length < cards.length && note(`These are the first ${formatNumber(mostGroups)} of ${all}.`),
    (shown.length < cards.length || limit < Infinity) &&
      note(markup`<code>--output</code> writes the whole solution.`),
    markup`<div class="groups">${shown.map((card) => renderCard(card, limit))}</div>`,
  );
}
