import { writeLp } from '../highs/write-lp.js';
import { writeMps } from '../highs/write-mps.js';
import { InputError } from '../model/errors.js';
import type { Problem } from '../plugin/definition.js';
import { buildCompactModel } from './methods/compact.js';

/**
 * The text of a compact model (the problem's first, if `model` is null) in CPLEX LP or free MPS format.
 * A model with products can be written only as LP.
 */
export function exportModel<Instance>(
  problem: Problem<Instance>,
  model: string | null,
  format: 'lp' | 'mps',
): string {
  if (format !== 'lp' && format !== 'mps') {
    throw new InputError(`The format must be lp or mps, not "${String(format)}".`);
  }
  const { name, builder } = buildCompactModel(problem as Problem, model);
  const mip = builder.build();
  if (format === 'mps' && mip.products.length > 0) {
    throw new InputError(`The model ${name} is quadratic, and can be written only as LP.`);
  }
  const title = `${problem.definition.name}-${name}`.replace(/[^\w.-]/g, '_');
  return (format === 'lp' ? writeLp : writeMps)(mip, problem.definition.sense, title);
}
