import { exampleSuite } from '../harness/known-optima.js';

export default exampleSuite({
  example: 'p-median',
  variant: 'instance',
  seconds: 10,
  title: 'Capacitated p-median',
  order: 235,
  source: 'OR-Library instances by Osman and Christofides',
});
