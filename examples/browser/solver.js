// The Web Worker. It solves here, so that the page stays responsive.
import { readProblem, solveWithReport } from 'branch-and-price';

let stop;

async function run({ file, reading }) {
  stop = new AbortController();
  const { problem, description, warnings } = await readProblem('biclique', file, reading);
  postMessage({ type: 'read', lines: [description, ...warnings] });
  const options = {
    title: file.name,
    warnings,
    signal: stop.signal,
    onProgress: (event) => postMessage(event),
  };
  postMessage({ type: 'done', ...(await solveWithReport(problem, options)) });
}

onmessage = ({ data }) => {
  if (data === 'stop') stop?.abort();
  else run(data).catch(({ message }) => postMessage({ type: 'error', message }));
};
