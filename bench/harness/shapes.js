// Inputs of extreme shapes, up to the sizes that the readers accept.
import { number } from './format.js';

const lines = (count, line) => Array.from({ length: count }, (_, index) => `${line(index)}\n`).join('');

/** A number from 1 to `most`. With a `skew` above 1 the low ones are the more likely, as in real ratings. */
const draw = (random, most, skew = 1) => 1 + Math.floor(most * random.real() ** skew);

function biclique(name, services, clients, edges, k, skew = 1) {
  const edge = (random) => `${draw(random, services, skew)} ${services + draw(random, clients, skew)}`;
  const text = (random) => `${services} ${clients} ${k}\n${lines(edges, () => edge(random))}`;
  const size = `${number(services)} × ${number(clients)}, k = ${number(k)}`;
  return { problem: 'biclique', name, size, text, services, clients };
}

/** No client has two services, which presolve solves outright. */
function stars(name, size, k) {
  const text = (random) =>
    `${size} ${size} ${k}\n${lines(size, (client) => `${draw(random, size, 2)} ${size + client + 1}`)}`;
  return { ...biclique(name, size, size, size, k), text };
}

/** Distinct pairs of numbers from 1 to `size`, the lower first. */
function pairs(random, size, count) {
  const keys = new Set();
  while (keys.size < count) {
    const [first, second] = [random.below(size), random.below(size)];
    if (first < second) keys.add(first * size + second);
  }
  return Array.from(keys, (key) => [1 + Math.floor(key / size), 1 + (key % size)]);
}

function similarity(name, items, edges, sizes, categories = 0) {
  const text = (random) => {
    const listed = pairs(random, items, edges);
    return `${items} ${edges}\n${lines(edges, (index) => `${listed[index].join(' ')} ${draw(random, 99)}`)}`;
  };
  return {
    problem: 'similarity-groups',
    name,
    size: `${number(items)} items, ${number(sizes.length)} groups of up to ${number(sizes.at(-1))}`,
    text,
    flags: ['--format', 'text', '--sizes', sizes.join()],
    categories: categories > 0 && lines(items, (item) => `${item + 1},c${item % categories}`),
  };
}

function choiceClique(name, vertices, classes, edges) {
  const text = (random) => {
    const listed = pairs(random, vertices, edges);
    const members = lines(vertices, (vertex) => `[${1 + (vertex % classes)},${vertex + 1}] 1`);
    const weights = lines(edges, (index) => `[${listed[index]}] ${draw(random, 99)}`);
    return `param n := ${vertices};\nparam m := ${classes};\nparam V :=\n${members};\nparam W :=\n${weights};\nend;\n`;
  };
  return {
    problem: 'choice-clique',
    name,
    size: `${number(vertices)} vertices, ${number(classes)} classes`,
    text,
  };
}

function bipartiteQp(name, rows, columns) {
  const text = (random) => {
    const row = (length) => Array.from({ length }, () => random.below(19) - 9).join(' ');
    return `${rows} ${columns}\n${row(rows)}\n${row(columns)}\n${lines(rows, () => row(columns))}`;
  };
  return { problem: 'bipartite-qp', name, size: `${number(rows)} × ${number(columns)}`, text };
}

function coloring(name, vertices, edges) {
  const text = (random) => {
    const listed = pairs(random, vertices, edges);
    return `p edge ${vertices} ${edges}\n${lines(edges, (index) => `e ${listed[index].join(' ')}`)}`;
  };
  return { problem: 'coloring', name, size: `${number(vertices)} vertices, ${number(edges)} edges`, text };
}

function binPacking(name, items, capacity, lightest, heaviest) {
  const weight = (random) => lightest - 1 + draw(random, heaviest - lightest + 1);
  const text = (random) => `${items}\n${capacity}\n${lines(items, () => weight(random))}`;
  return { problem: 'bin-packing', name, size: `${number(items)} items, capacity ${number(capacity)}`, text };
}

function routing(name, customers, capacity) {
  const row = (random, index) =>
    `${index + 1} ${draw(random, 500)} ${draw(random, 500)} ${draw(random, 30)} 0 ${400 + draw(random, 9000)} 10`;
  const text = (random) =>
    `VEHICLE\nNUMBER CAPACITY\n${customers} ${capacity}\n0 250 250 0 0 10000 0\n${lines(customers, (index) => row(random, index))}`;
  return {
    problem: 'routing',
    name,
    size: `${number(customers)} customers, capacity ${number(capacity)}`,
    text,
  };
}

const groupsOf = (size, count) => Array(count).fill(size);

/** Each has a `problem`, a `name`, its `size` in words, its `text(random)`, and perhaps `flags` and a table of `categories`. */
export const shapes = [
  biclique('wide', 20, 200_000, 600_000, 5),
  biclique('wide-guessed', 100, 200_000, 600_000, 5),
  biclique('widest', 1000, 1_000_000, 500_000, 100),
  biclique('tall', 50_000, 400, 300_000, 5),
  biclique('tallest', 1_000_000, 20, 1_000_000, 5),
  biclique('tall-large-k', 100_000, 1000, 300_000, 50_000),
  biclique('ratings', 600, 10_000, 100_000, 5, 3),
  biclique('dense', 1000, 1000, 700_000, 2),
  biclique('million', 1_000_000, 1_000_000, 1_000_000, 5),
  biclique('million-large-k', 1_000_000, 1_000_000, 1_000_000, 500_000),
  stars('million-stars', 1_000_000, 1000),
  similarity('small-groups', 5000, 200_000, groupsOf(5, 3)),
  similarity('large-groups', 5000, 200_000, groupsOf(2500, 2)),
  similarity('many-groups', 5000, 200_000, groupsOf(2, 2500)),
  similarity(
    'many-sizes',
    5000,
    200_000,
    Array.from({ length: 98 }, (_, group) => group + 2),
  ),
  similarity('dense', 250, 25_000, groupsOf(100, 2)),
  similarity('few-categories', 3000, 200_000, groupsOf(2, 10), 2),
  similarity('many-categories', 3000, 200_000, groupsOf(1000, 2), 1000),
  choiceClique('few-classes', 3000, 3, 200_000),
  choiceClique('square', 3000, 60, 200_000),
  choiceClique('many-classes', 3000, 1500, 200_000),
  bipartiteQp('tall', 1_000_000, 10),
  bipartiteQp('square', 2000, 2000),
  bipartiteQp('largest', 5000, 5000),
  coloring('large', 20_000, 1_000_000),
  coloring('dense', 1500, 1_000_000),
  binPacking('many-bins', 20_000, 1000, 200, 500),
  binPacking('large-capacity', 1000, 1e11, 2e10, 5e10),
  routing('long-routes', 400, 1000),
];
