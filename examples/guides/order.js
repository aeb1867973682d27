import { defineProblem, solve } from 'branch-and-price';

// Gives jobs to two machines, and orders them, for the least sum of weighted finishing times.
const scheduling = defineProblem({
  name: 'scheduling',
  sense: 'min',
  usage: 'exactly-once',
  ordered: true,
  items: (jobs) => jobs.map(({ name }) => name),
  groupTypes: () => [{ maxCount: 2 }],
  cost(jobs, sequence) {
    let time = 0;
    return sequence.reduce((sum, job) => sum + jobs[job].weight * (time += jobs[job].hours), 0);
  },
});

const { objective, groups } = await solve(
  scheduling([
    { name: 'paint', hours: 5, weight: 1 },
    { name: 'weld', hours: 2, weight: 4 },
    { name: 'drill', hours: 1, weight: 3 },
    { name: 'mill', hours: 6, weight: 5 },
  ]),
);
console.log(objective, groups);
