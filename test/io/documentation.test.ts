import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { builtInProblems } from '../../src/problems/index.js';
import { graphIn, graphOf, similaritiesIn, similaritiesOf, sourceWith } from './support.js';
import { sourceFromText } from '../support/source.js';

const page = readFileSync(new URL('../../docs/reference/formats.md', import.meta.url), 'utf8');

/** The code blocks that have this word after their language. */
const examples = (tag) =>
  [...page.matchAll(new RegExp(`\`\`\`\\w+ ${tag}\\n([^\`]*)`, 'g'))].map((match) => match[1]);

// Models have a page of their own.
const problems = Object.keys(builtInProblems).filter((name) => name !== 'model');

test.each(problems)('the examples of %s are read', async (problem) => {
  const { definition } = await builtInProblems[problem]();
  expect(examples(problem)).not.toEqual([]);
  for (const text of examples(problem))
    definition.read(sourceFromText('example', text, { k: 2, sizes: [2] }), { capacity: 100 });
});

test('the examples said to be one instance are', () => {
  const graphs = examples('biclique').map((text) => graphIn(text).instance.neighbors.join(' '));
  expect(graphs).toEqual(Array(6).fill('0,1 1 2'));
  const tables = examples('similarity-groups').map((text) =>
    similaritiesIn(text).instance.similarities.join(),
  );
  expect(tables).toEqual(Array(3).fill('0,0.5,0,0.5,0,-2,0,-2,0'));
});

test('the weights and categories fit the first examples', async () => {
  const weighted = await sourceWith(examples('biclique')[0], 'weights', examples('weights')[0]);
  expect([...graphOf(weighted).instance.weights]).toEqual([2.5, 0, 1]);
  const sorted = await sourceWith(examples('similarity-groups')[0], 'categories', examples('categories')[0]);
  expect(similaritiesOf(sorted).instance.categories).toEqual([[0], [0], [1]]);
});
