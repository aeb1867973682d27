import type { RedisOptions } from 'ioredis';
import { InputError } from '../../model/errors.js';

const FORM = 'redis://[[USER]:PASSWORD@]HOST[:PORT][/DATABASE]';
/** The values that may follow a question mark, where they are limited. Other names are ioredis's own options. */
const PARAMETERS = new Map([
  ['db', /^\d+$/],
  ['family', /^[046]$/],
]);

export interface Server {
  /** The URL without user and password: the only form that may be shown. */
  readonly place: string;
  readonly options: Pick<RedisOptions, 'host' | 'port' | 'db' | 'family' | 'username' | 'password' | 'tls'>;
}

/**
 * Reads a Redis URL. ioredis never sees the text, as it would read it in its own way: `REDISS://` without
 * TLS, for one. No error quotes the text, since any part of a malformed URL may be the password.
 */
export function parseRedisUrl(text: string): Server {
  const url = URL.canParse(text) ? new URL(text) : null;
  if (!url || !hasForm(url)) {
    throw new InputError(
      `The Redis URL must have the form ${FORM}, or rediss:// for TLS, with special characters in the ` +
        'password percent-encoded.',
    );
  }
  const { db, family, username, password, tls, ...others } = parametersOf(url);
  return {
    place: `${url.protocol}//${url.host}${url.pathname}`,
    options: {
      ...others,
      host: url.hostname.replace(/^\[(.*)\]$/, '$1'),
      port: Number(url.port || 6379),
      db: Number(url.pathname.slice(1) || db || 0),
      family: Number(family ?? 0),
      username: percentDecode(url.username) || username,
      password: percentDecode(url.password) || password,
      tls: url.protocol === 'rediss:' || tls ? {} : undefined,
    },
  };
}

/** An @ after the host means that a password with a reserved character was cut in two. */
function hasForm({ protocol, hostname, pathname, search, hash }: URL): boolean {
  return /^rediss?:$/.test(protocol) && !!hostname && /^\/?\d*$/.test(pathname) && !/@/.test(search + hash);
}

/** ioredis ignores `ssl=true`, which would leave the user believing that it holds. */
function parametersOf({ searchParams }: URL): Partial<Record<string, string>> {
  if (
    [...searchParams].every(([name, value]) => name !== 'ssl' && (PARAMETERS.get(name)?.test(value) ?? true))
  ) {
    return Object.fromEntries(searchParams);
  }
  throw new InputError(
    'After a ?, the Redis URL takes db=NUMBER and family=4 or 6, but not ssl. ' +
      'For TLS, start it with rediss://.',
  );
}

function percentDecode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw new InputError(
      'The user or password in the Redis URL has a % that encodes no character. Write a % itself as %25.',
    );
  }
}
