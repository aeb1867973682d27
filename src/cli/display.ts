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
    case 'stderr':
      process[message.type].write(message.text);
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
