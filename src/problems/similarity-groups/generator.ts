import { InputError, type InstanceGenerator } from '../../plugin/api.js';
import { countOption } from '../shared/generating.js';
import { MAX_ITEMS } from './instance.js';

/** Random graphs with similarities uniform in (0, 1), like those of Gonçalves and Lourenço. */
export const similarityGenerator: InstanceGenerator = {
  description: 'a random graph with similarities uniform between 0 and 1',
  options: {
    items: { description: 'the number of items', default: 40 },
    density: { description: 'the probability that a pair has a similarity', default: 0.5 },
    size: { description: 'the group size that the file names', default: 10 },
  },
  generate(options, random) {
    const items = countOption(options, 'items', MAX_ITEMS);
    const size = countOption(options, 'size', items);
    const density = Number(options.density);
    if (!(density >= 0 && density <= 1))
      throw new InputError(`--density must be from 0 to 1, not ${density}.`);
    const lines: string[] = [];
    for (let first = 1; first <= items; first++) {
      for (let second = first + 1; second <= items; second++) {
        if (random.real() < density) lines.push(`${first} ${second} ${(1 + random.below(9999)) / 10_000}\n`);
      }
    }
    return `${items} ${lines.length} ${size}\n${lines.join('')}`;
  },
};
