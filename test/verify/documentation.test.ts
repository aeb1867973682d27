import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { binPacking, coloring, defineProblem, InputError, verify } from '../../src/index.js';
import { certify, verifySteps } from './support.js';

const readFromRoot = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');

test('the certificate on the page of the format verifies', async () => {
  const [, text] = /```json\n([^`]+)```/.exec(readFromRoot('docs/reference/certificates-format.md'))!;
  const cycle = coloring({ edges: [0, 1, 2, 3, 4].map((vertex) => [vertex, (vertex + 1) % 5]) });
  expect(await verify(cycle, () => [text])).toMatchObject({
    verified: true,
    status: 'optimal',
    objective: 3,
  });
});

test('the guide counts the lines that a user must trust to the nearest hundred', () => {
  const rows = [
    ...readFromRoot('docs/guides/certificates.md').matchAll(/^\|[^|]+\| (`[^|]+`) \| (\d+) \|$/gm),
  ];
  expect(rows).toHaveLength(6);
  for (const [, parts, lines] of rows) {
    const files = parts
      .replaceAll('`', '')
      .split(', ')
      .flatMap((part) => {
        if (part.endsWith('.ts')) return part;
        const names = readdirSync(new URL(`../../src/verify/${part}`, import.meta.url), {
          recursive: part !== '.',
        });
        return names.filter((name) => name.endsWith('.ts')).map((name) => `${part}/${name}`);
      });
    const count = files.reduce(
      (sum, file) => sum + readFromRoot(`src/verify/${file}`).split('\n').length - 1,
      0,
    );
    expect([parts, Number(lines)]).toEqual([parts, 100 * Math.round(count / 100)]);
  }
});

const [, guide] = /```js\n(verifyPricing[^`]+)```/.exec(readFromRoot('docs/guides/certificates.md'))!;
const packingWith = (method, instance) =>
  defineProblem({
    name: 'packing',
    sense: 'min',
    usage: 'exactly-once',
    integerCosts: true,
    items: ({ weights }) => weights.length,
    demands: ({ demands }) => demands,
    cost: ({ weights, capacity }, group) =>
      group.reduce((sum, item) => sum + weights[item], 0) <= capacity ? 1 : null,
    ...new Function(`return { ${method} }`)(),
  })(instance);

/** It takes each piece once, whatever its `copies`. */
const forgetful = guide.replace('place], place,', 'place], place + 1,');

/** Four copies of each piece, and a false proof that each copy needs a bin of its own. */
function verifyFalseOptimum(method, kinds) {
  const each = (value) => Array(kinds).fill(value);
  // Only copies of the first piece fit together.
  const weights = each(5).map((weight, item) => (item === 0 ? weight : 6));
  const groups = each(0).map((_, item) => ({ items: [item], type: 0, count: 4 }));
  return verifySteps(packingWith(method, { capacity: 10, weights, demands: each(4) }), [
    { format: 'branch-and-price certificate', version: 1, problem: 'packing', items: kinds },
    { step: 'bound', node: '', bound: 4 * kinds, scale: 64, duals: each(64), floors: [0] },
    { step: 'claim', bound: 4 * kinds, cost: 4 * kinds, groups },
  ]);
}

test("the guide's verifyPricing serves a problem with too many groups to try", async () => {
  const weights = Array.from({ length: 24 }, (_, item) => 20 + ((item * 7) % 31));
  const { definition, instance } = binPacking({ capacity: 100, weights });
  const own = defineProblem({ ...definition, ...new Function(`return { ${guide} }`)() });
  expect((await certify(own(instance))).result.status).toBe('optimal');
  expect(await verifyFalseOptimum(guide, 12)).toMatchObject({ verified: false, line: 2 });
});

test('a verifyPricing that forgets copies proves nothing false', async () => {
  expect(await verifyFalseOptimum(forgetful, 1)).toMatchObject({
    verified: false,
    reason: expect.stringContaining('verifyPricing missed it'),
  });
  const refusal = await verifyFalseOptimum(forgetful, 12).catch((error) => error);
  expect(refusal).toBeInstanceOf(InputError);
  expect(refusal.message).toContain('its verifyPricing missed the group of the items 0, 0');
});
