import type { InputSource } from '../../../api.js';
import { shown } from '../../shared/reading.js';
import { DATA_KEYS, isRecord, readData } from './data.js';
import type { GraphFile } from './graph.js';

/** Whether an object or a list of lists opens the text, below comments and a title. */
export function looksLikeJson({ text }: InputSource): boolean {
  const start = text.slice(0, 2000).replace(/^[ \t]*(#|%|\/\/).*/gm, '');
  return /^([^{}[\]"]*\n)?[ \t]*(\{\s*["}]|\[\s*[[{])/.test(start);
}

/** The object that the library's `biclique` takes, or its edges or its matrix alone. */
export function readJson(source: InputSource): GraphFile {
  const parsed = source.json();
  const data = Array.isArray(parsed) ? { [kindOf(parsed, source)]: parsed } : parsed;
  if (!isRecord(data)) source.fail('expected an object with edges or matrix');
  const others = Object.keys(data).filter((key) => !DATA_KEYS.includes(key));
  const mistyped = others.find(resemblesKey);
  if (mistyped)
    source.fail(`${shown(mistyped)} is no key of this format; the keys are ${DATA_KEYS.join(', ')}`);
  const remark = others.length > 0 ? `ignored: ${others.slice(0, 5).map(shown).join(', ')}` : undefined;
  return { ...readData(data, source), remark };
}

function kindOf(rows: readonly unknown[], source: InputSource): 'edges' | 'matrix' {
  const [first] = rows;
  if (!Array.isArray(first)) return 'edges';
  if (first.length !== 2 || typeof first[0] === 'boolean') return 'matrix';
  const isBinary = rows.every((row) => Array.isArray(row) && row.every((cell) => cell === 0 || cell === 1));
  return isBinary
    ? source.fail('these may be edges or a matrix; write {"edges": …} or {"matrix": …}')
    : 'edges';
}

/** To ignore `Weights` or `weight` would solve another instance than the one meant. */
function resemblesKey(key: string): boolean {
  const folded = key.trim().toLowerCase();
  return DATA_KEYS.includes(folded) || DATA_KEYS.includes(`${folded}s`);
}
