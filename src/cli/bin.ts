#!/usr/bin/env node
// The main thread of `bnp`. The command itself runs on a worker, so that this thread is always free to take
// signals and to keep the log going, however long a kernel or HiGHS holds the other one.
import { Worker } from 'node:worker_threads';
import { CATCH_SIGNALS, type CommandData, STOP } from './protocol.js';

/** A terminal signals the whole process group and npm forwards the signal too: one key press, two signals. */
const ECHO_MILLISECONDS = 500;

const { stdout, stderr } = process;
const flags = new Int32Array(new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT));
const workerData: CommandData = { args: process.argv.slice(2), flags, columns: stdout.columns || null };
const worker = new Worker(new URL('./from-bundle.cjs', import.meta.url), { workerData, stdout: true });

let firstSignalAt: number | null = null;
let failed = false;

function onSignal(signal: NodeJS.Signals): void {
  const now = performance.now();
  if (Atomics.load(flags, CATCH_SIGNALS) === 0 || now - (firstSignalAt ?? now) > ECHO_MILLISECONDS) {
    // Unlike process.exit, the signal's default action does not wait for a thread that is blocked.
    process.removeAllListeners(signal);
    process.kill(process.pid, signal);
  } else if (firstSignalAt === null) {
    firstSignalAt = now;
    Atomics.store(flags, STOP, 1);
    Atomics.notify(flags, STOP);
    stderr.write(signal === 'SIGINT' ? 'Stopping. Press Ctrl-C again to quit at once.\n' : 'Stopping.\n');
  }
}

function fail(message: string): void {
  failed = true;
  process.exitCode = 1;
  stderr.write(`bnp: ${message}\n`);
}

process.on('SIGINT', onSignal).on('SIGTERM', onSignal);

// A reader that has left, such as `head`, is no fault, and files that were asked for are still written.
stderr.on('error', () => undefined);
stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE' && !failed) fail(`Cannot write to standard output: ${error.message}.`);
});

// What a plug-in prints with console.log must not mix with the result.
worker.stdout.on('data', (chunk: Buffer) => stderr.write(chunk));
worker.on('error', (error: unknown) => {
  void display.then(({ describeFault }) => fail(describeFault(error)));
});
worker.on('exit', (code) => {
  if (!failed) process.exitCode = code;
});

// Loaded while the worker starts. Callbacks of one promise run in order, and so do the messages.
const display = import('./display.js');
worker.on('message', (message) => void display.then(({ show }) => show(message)));
