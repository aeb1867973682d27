import type { Redis, RedisOptions } from 'ioredis';
import { CLOSED, commandOf, isRefusal } from './errors.js';

/**
 * Clients that end together, with the copies that BullMQ makes of them. BullMQ reconnects its copies from
 * timers and error handlers, even after its own `close`, so only this can promise that no socket is left.
 */
export class ClientGroup {
  private readonly clients: Redis[] = [];
  private closed = false;

  constructor(
    private readonly create: (options: RedisOptions) => Redis,
    private readonly onError: (error: Error) => void,
  ) {}

  /** A new client, which starts to connect. */
  open(options: RedisOptions = {}): Redis {
    const client = this.create(options);
    const connect = client.connect.bind(client);
    client.connect = () => (this.closed ? Promise.reject(new Error(CLOSED)) : connect());
    client.duplicate = ((override: RedisOptions) => this.open({ ...options, ...override })) as never;
    client.on('error', (error: Error) => {
      // ioredis would go on in database 0.
      if (isRefusal(error) && commandOf(error) === 'select') client.disconnect(true);
      if (!this.closed) this.onError(error);
    });
    this.clients.push(client);
    if (this.closed) client.disconnect();
    return client;
  }

  /** Commands that still wait are rejected. */
  close(): void {
    this.closed = true;
    for (const client of this.clients.splice(0)) if (client.status !== 'end') client.disconnect();
  }
}
