import { fstatSync, writeFileSync } from 'node:fs';
import { ProgressLog } from '../report/progress-log.js';
import type { Message } from './protocol.js';

export { describeFault } from './faults.js';

const TICK_MILLISECONDS = 250;

let log: ProgressLog | null = null;

const clock = (): number => performance.now() / 1000;
setInterval(() => log?.tick(), TICK_MILLISECONDS).unref();

/** Shows, on the main thread, what the command's thread has sent. */
export function show(message: Message): void {
  switch (message.type) {
    case 'stdout':
      print(message.text);
      break;
    case 'stderr':
      process.stderr.write(message.text);
      break;
    case 'log-start':
      log = new ProgressLog(message.sense, (line) => process.stderr.write(`${line}\n`), clock);
      break;
    case 'log-event':
      log?.listen(message.event);
      break;
    case 'log-end':
      log?.end();
      log = null;
  }
}

/** Where standard output is a file, Node's stream takes a short write for a whole one. */
function print(text: string): void {
  const { stdout } = process;
  try {
    if (fstatSync(stdout.fd).isFile()) writeFileSync(stdout.fd, text);
    else stdout.write(text);
  } catch (error) {
    stdout.emit('error', error);
  }
}
