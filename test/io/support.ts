import { writeFileSync } from 'node:fs';
import { readSource, sourceFromBytes } from '../../src/io/source.js';
import { readBiclique } from '../../src/problems/biclique/formats/read.js';
import { readSimilarityGroups } from '../../src/problems/similarity-groups/formats/read.js';
import { scratch } from '../support/scratch.js';
import { sourceFromText } from '../support/source.js';

export function scratchFile(name, content) {
  const path = scratch(name);
  writeFileSync(path, content);
  return path;
}

export const sourceOfBytes = (name, bytes, options = {}) => readSource(scratchFile(name, bytes), options);

/** A biclique instance as "service:client+client" for each service. */
export function adjacency({ neighbors, serviceLabels, clientLabels }) {
  const clientOf = (client) => clientLabels?.[client] ?? client + 1;
  return neighbors
    .map(
      (clients, service) =>
        `${serviceLabels?.[service] ?? service + 1}:${[...clients].map(clientOf).join('+')}`,
    )
    .join(' ');
}

export function graphIn(text, options = {}, name = 'input') {
  return graphOf(sourceFromText(name, text, { k: 2, ...options }));
}

/** A source with a table of weights or categories beside it. */
export const sourceWith = (text, option, table, more = {}) =>
  sourceFromBytes('input', Buffer.from(text), {
    k: 2,
    [option]: scratchFile(`${option}.csv`, table),
    ...more,
  });

export function graphOf(source) {
  const instance = readBiclique(source);
  return {
    instance,
    edges: adjacency(instance),
    said: source.notes.join('; '),
  };
}

/** A similarity instance, and its pairs as "item-item=value" without the zeros. */
export function similaritiesIn(text, options = {}, name = 'input') {
  return similaritiesOf(sourceFromText(name, text, { sizes: [2], ...options }));
}

export function similaritiesOf(source) {
  const instance = readSimilarityGroups(source);
  const { count, labels, similarities } = instance;
  const labelOf = (item) => labels?.[item] ?? item + 1;
  const pairs = [...similarities].flatMap((value, cell) => {
    const [first, second] = [Math.floor(cell / count), cell % count];
    return first < second && value !== 0 ? [`${labelOf(first)}-${labelOf(second)}=${value}`] : [];
  });
  return {
    instance,
    pairs: pairs.join(' '),
    said: source.notes.join('; '),
  };
}

/** A file written on one line, with a slash for each line end. */
export const rows = (text) => `${text.replaceAll('/', '\n')}\n`;

/** Each run of flags that a message advises, as options. */
export function adviceIn(message) {
  const flag = /--(no-header|header)|--([a-z-]+) ('[^']*'|"[^"]*"|[^\s;]*[^\s;,]|,)/g;
  const runs =
    message.match(new RegExp(`(?<=(give|or|as in|by|with|else) )((${flag.source}) ?)+`, 'g')) ?? [];
  return runs.map((run) =>
    Object.fromEntries(
      Array.from(run.matchAll(flag), ([, header, name, quoted]) => {
        if (header) return ['header', header === 'header'];
        const [key, value] = [
          name.replace(/-(.)/, (_, letter) => letter.toUpperCase()),
          quoted.replace(/^['"]|['"]$/g, ''),
        ];
        return [
          key,
          /^(columns|ignore)$/.test(key)
            ? value.split(',')
            : /^(minValue|skip|capacity|speed)$/.test(key) && !/[a-z]$/.test(value)
              ? Number(value)
              : value,
        ];
      }),
    ),
  );
}
