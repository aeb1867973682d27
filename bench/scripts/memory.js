// Usage: memory.js long-run SECONDS | many-solves COUNT | concurrent COUNT. Prints what it saw, as JSON.
import { deepStrictEqual } from 'node:assert';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { solve } from '../../dist/index.js';
import { randomGraph } from '../../test/tree/fixtures/graph.js';

const SAMPLES = 5;

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

function memory() {
  collectGarbage();
  const { rss, heapUsed } = process.memoryUsage();
  return { resident: rss / 1e6, heap: heapUsed / 1e6 };
}

async function longRun(timeLimit) {
  const samples = [];
  const onProgress = ({ type, seconds, nodes, open }) => {
    const due = (timeLimit - 1) * ((samples.length + 1) / SAMPLES);
    if (type !== 'bounds' || seconds < due || samples.length === SAMPLES) return;
    samples.push({ seconds, nodes, open, ...memory() });
  };
  const options = { threads: 2, enumeration: false, maxOpenNodes: 200, timeLimit, onProgress };
  deepStrictEqual((await solve(randomGraph(100, 5, 1), options)).stoppedBy, 'time');
  return samples;
}

/** Every fiftieth graph is larger, so that threads are started and ended too. */
async function manySolves(count) {
  const samples = [];
  for (let solves = 1; solves <= count; solves++) {
    const result = await solve(randomGraph(solves % 50 === 0 ? 50 : 12, 4, solves), { threads: 2 });
    deepStrictEqual(result.status, 'optimal');
    if (solves % (count / SAMPLES) === 0) samples.push({ solves, ...memory() });
  }
  return samples;
}

async function concurrent(count) {
  const problems = Array.from({ length: count }, (_, seed) => randomGraph(40, 5, seed));
  const samples = [];
  for (const threads of [1, 2]) {
    const answer = async (problem) => {
      const { status, objective, groups, nodes } = await solve(problem, { threads });
      return threads === 1 ? { status, objective, groups, nodes } : { status, objective };
    };
    const inTurn = [];
    for (const problem of problems) inTurn.push(await answer(problem));
    deepStrictEqual(await Promise.all(problems.map(answer)), inTurn);
    samples.push({ threads, compared: Object.keys(inTurn[0]).join(', ') });
  }
  return samples;
}

const [name, amount] = process.argv.slice(2);
const experiment = { 'long-run': longRun, 'many-solves': manySolves, concurrent }[name];
console.log(JSON.stringify(await experiment(Number(amount))));
