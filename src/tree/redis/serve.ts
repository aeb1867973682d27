import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { decode } from '../codec.js';
import { now } from '../signals.js';
import type { SearchAddress } from '../source.js';
import { Board } from './board.js';
import { connect, type Connection, repeat, within } from './connection.js';
import { Shift } from './shift.js';

const RUNS_MILLISECONDS = 200;
const NOTICE_MILLISECONDS = 40;
const BEAT_MILLISECONDS = 1000;
const FAREWELL_MILLISECONDS = 1000;

export interface Service {
  readonly threads: number;
  readonly signal: AbortSignal;
  readonly log: (message: string) => void;
  /** Turns a run's description into a search that this machine may run. Throws, to say why not. */
  readonly accept: (description: unknown) => Promise<{ name: string; address: SearchAddress }>;
}

/** Takes part in every run that it can, until the signal is aborted. */
export async function serve(url: string, service: Service): Promise<void> {
  const { threads, signal, log } = service;
  const connection = await connect(url, log);
  const visits = new Map<string, Promise<void>>();
  const complain = (error: Error): void => log(`Redis at ${connection.place}: ${error.message}`);
  const joinRuns = async (): Promise<void> => {
    for (const id of await Board.runs(connection.redis)) {
      if (visits.has(id) || signal.aborted) continue;
      const visit = visitRun(connection, new Board(connection.redis, id), service).catch(complain);
      visits.set(
        id,
        visit.finally(() => visits.delete(id)),
      );
    }
  };
  log(`Waiting for work from ${connection.place}, with ${threads} thread${threads === 1 ? '' : 's'}.`);
  void repeat(RUNS_MILLISECONDS, signal, joinRuns, complain);
  await aborted(signal);
  await Promise.all(visits.values());
  connection.close();
}

/** Stays with a run until it ends or the worker stops. Whoever finds a run dead removes its keys. */
async function visitRun(connection: Connection, board: Board, service: Service): Promise<void> {
  const { signal, log } = service;
  const lookUp = Promise.all([board.notice(), board.description()]);
  if (!(await within(5 * FAREWELL_MILLISECONDS, lookUp))) return;
  const [notice, description] = await lookUp;
  if (notice && description && !notice.ended && !signal.aborted) {
    const worker = randomBytes(8).toString('hex');
    const shift = await beginShift(connection, board, description, service);
    await attend(board, worker, shift, signal);
    if (shift instanceof Shift) {
      await shift.end();
      log(`Left run ${board.id}: ${shift.summary}.`);
    }
    await within(FAREWELL_MILLISECONDS, board.leave(worker));
  }
  await within(FAREWELL_MILLISECONDS, removeIfDead(board));
}

/** The shift or, in words, why there is none. */
async function beginShift(
  connection: Connection,
  board: Board,
  description: string,
  { accept, threads, log }: Service,
): Promise<Shift | string> {
  try {
    const { name, address } = await accept(decode(description));
    log(`Joined run ${board.id} (${name}).`);
    return new Shift(connection, board, address, threads);
  } catch (error) {
    const { message } = error as Error;
    log(`Cannot take part in run ${board.id}: ${message}`);
    return message;
  }
}

/** Passes the coordinator's signals to the threads and gives signs of life, until it is time to leave. */
async function attend(board: Board, worker: string, shift: Shift | string, stop: AbortSignal): Promise<void> {
  const over = new AbortController();
  const end = (): void => over.abort();
  const presence = shift instanceof Shift ? { threads: shift.threads } : { threads: 0, refusal: shift };
  let beat = 0;
  let nextBeat = 0;
  const step = async (): Promise<void> => {
    const notice = await board.notice();
    if (!notice || notice.ended || over.signal.aborted) return end();
    if (shift instanceof Shift) shift.signals.follow(notice);
    if (now() < nextBeat) return;
    nextBeat = now() + BEAT_MILLISECONDS;
    await board.attend(worker, { ...presence, beat: beat++ });
  };
  stop.addEventListener('abort', end, { signal: over.signal });
  if (stop.aborted) end();
  void repeat(NOTICE_MILLISECONDS, over.signal, step, end);
  await aborted(over.signal);
}

async function removeIfDead(board: Board): Promise<void> {
  if (!(await board.notice())) await board.remove();
}

async function aborted(signal: AbortSignal): Promise<void> {
  if (!signal.aborted) await once(signal, 'abort');
}
