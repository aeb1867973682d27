import { exampleSuite } from '../harness/known-optima.js';

export default exampleSuite({
  example: 'assignment',
  seconds: 60,
  title: 'Generalised assignment',
  order: 234,
  source: 'Instances by Chu and Beasley, by Laguna and others, and by Yagiura and others',
});
