// Sorts the errors of ioredis and BullMQ.

/** The message by which both libraries know a connection that has ended. */
export const CLOSED = 'Connection is closed.';

/** Whether the server answered with an error. */
export function isRefusal(error: Error): boolean {
  return error.name === 'ReplyError';
}

export function isConnectionError(error: NodeJS.ErrnoException): boolean {
  return typeof error.code === 'string' || error.message === CLOSED;
}

/** Whether a job was taken from its worker, which only means that it is done twice. */
export function isLostJob(error: Error & { code?: unknown }): boolean {
  return typeof error.code === 'number' || error.message.startsWith('could not renew lock');
}

/** In a few words. Redis quotes the arguments of a command that it does not know, a password among them. */
export function causeOf(error: NodeJS.ErrnoException): string {
  if (typeof error.code === 'string') return error.code;
  return error.message.replace(/(, with args beginning with| script: \w{40}).*/s, '').replace(/\.$/, '');
}

export function commandOf(error: Error & { command?: { name: string } }): string | undefined {
  return error.command?.name;
}
