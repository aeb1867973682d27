// The columns of the main table, which has a row for each depot and each order.
import type { InputColumn } from '../../../plugin/api.js';
import { figures, plain, prices, words } from '../../shared/columns.js';

const OWNER = '((customer|client|stop|site|location|node|order|gps|geo) )?';
const WINDOW = '((tw|time|window|time window|delivery) )?';
const TIME = '( time| date)?( in)?( s| seconds| min| mins| minutes| h| hours)?';
const LOAD =
  '((demand|load|quantity|qty|weight|volume|pallets|parcels|bedarf|menge)( kg| t| lbs?| l| m| pcs)?|kg)';
const COLLECTED = '(pick ?ups?|backhauls?|returns?)';

export const COLUMNS: readonly InputColumn[] = [
  plain(
    'customer',
    '((customer|cust|client|stop|site|location|place|node) ?)?(name|label|id|no|nr|number)?(?<=.)',
  ),
  figures('x', `${OWNER}(x ?(coord\\w*|pos\\w*)?|(coord|pos) x|east(ing)?|lon|lng|long|longitude)( m| km)?`),
  figures('y', `${OWNER}(y ?(coord\\w*|pos\\w*)?|(coord|pos) y|north(ing)?|lat|latitude)( m| km)?`),
  figures('demand', `deliver(y|ies)( ${LOAD})?|${LOAD}`),
  figures('ready time', `${WINDOW}(ready|earliest|opens?|start|from)${TIME}`),
  figures('due time', `${WINDOW}(due|latest|closes?|end|until|to|deadline)${TIME}`),
  figures('service time', `(service( ?time| duration)?|duration)${TIME}`),
  words('type', `${OWNER}(type|kind)`),
  figures('window', '(opening|business|delivery) (hours|times?)|((time|delivery) )?(window|slot)|hours'),
  figures('pickup', `${COLLECTED}( ${LOAD})?`),
  prices('penalty', '((skip|drop) )?penalty( cost)?|prize'),
  {
    ...plain('pair', `${COLLECTED} \\p{L}+`),
    unsupported:
      'a pickup is an amount that goes to the depot, and trips from one customer to another are not supported',
  },
];

export const [X, Y, DEMAND, READY, DUE, SERVICE, TYPE, WINDOW_CELL, COLLECT, PENALTY, PAIR] = COLUMNS.map(
  (_, role) => role + 1,
);
