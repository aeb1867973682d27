import { rowsOf } from '../../../model/column.js';
import type { Decision } from '../../../model/decision.js';
import type { Constraint } from '../../../model/rules.js';
import type { Subproblem } from '../subproblem.js';
import { pieceOrder } from './pieces.js';

/** The split of a certificate whose child 0 is this decision. Null if it is a child 1. */
export function stepOf(node: Subproblem, decision: Decision): [step: string, fields: object] | null {
  if ('upper' in decision && decision.upper < Infinity) return null;
  const order = pieceOrder(node);
  const placeOf = (row: number): number => order.indexOf(node.superNodeOf[row]);
  switch (decision.kind) {
    case 'together':
      return ['pair', { pieces: decision.pair.map(placeOf) }];
    case 'in':
      return ['place', { piece: placeOf(decision.item), type: decision.type ?? undefined }];
    case 'count': {
      const { type, lower } = decision;
      const fixed = node.fixed.reduce(
        (sum, column) => sum + (column.type === type ? (column.count ?? 1) : 0),
        0,
      );
      return ['count', { type, least: lower - fixed }];
    }
    case 'bound':
      return ['value', { master: decision.variable, least: decision.lower }];
    case 'sum':
      return ['sum', { terms: decision.terms.map((term) => termOf(node, term)), least: decision.lower }];
    case 'fix': {
      const { column, count } = decision;
      const pieces = node.superNodesIn(rowsOf(column)).map((superNode) => order.indexOf(superNode));
      return ['group', { pieces, type: column.type, data: column.data, least: count }];
    }
    default:
      return null;
  }
}

function termOf(
  { grouping: { variables } }: Subproblem,
  [weight, quantity]: Constraint['terms'][number],
): object {
  if (typeof quantity === 'object') return { weight, ...quantity };
  const master = variables.inMaster.get(quantity);
  return master === undefined ? { weight, variable: variables.find(quantity, 'A sum') } : { weight, master };
}
