import type { InputLine, InstanceOptions } from '../../model/input.js';
import { isMissing } from '../cells.js';

/** Whether a cell makes an edge: it says yes or is above 0, or else it reaches `--min-value`. */
export function isEdge(line: InputLine, index: number, what: string, options: InstanceOptions): boolean {
  const cell = line.fields[index] ?? '';
  if (!cell || isMissing(cell, options)) return false;
  const value = Number(line.truth(index) ?? line.real(index, what));
  return options.minValue === undefined ? value > 0 : value >= options.minValue;
}
