import { exampleSuite } from '../harness/known-optima.js';

export default exampleSuite({
  example: 'crew',
  variant: 'budget',
  seconds: 10,
  title: 'Airline crew under a budget',
  order: 236,
  source: 'Instances by Hoffman and Padberg, with a second cost by Gandibleux and others',
});
