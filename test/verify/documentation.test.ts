import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { binPacking, coloring, defineProblem, verify } from '../../src/index.js';
import { certify } from './support.js';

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

test("the guide's verifyPricing serves a problem with too many groups to try", async () => {
  const [, method] = /```js\n(verifyPricing[^`]+)```/.exec(readFromRoot('docs/guides/certificates.md'))!;
  const weights = Array.from({ length: 24 }, (_, item) => 20 + ((item * 7) % 31));
  const { definition, instance } = binPacking({ capacity: 100, weights });
  const own = defineProblem({ ...definition, ...new Function(`return { ${method} }`)() });
  expect((await certify(own(instance))).result.status).toBe('optimal');
});
