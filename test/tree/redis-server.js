// A redis-server of one's own, on loopback. The benchmarks use it too.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';

export const hasRedis = spawnSync('redis-server', ['--version']).status === 0;

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** Resolves once the server takes connections. It keeps nothing on disk. `settings` are more flags. */
export async function startRedis({ port, password, settings = [] } = {}) {
  port ??= await freePort();
  const flags = ['--bind', '127.0.0.1', '--port', port, '--save', '', '--dbfilename', `bnp-${port}.rdb`];
  if (password) flags.push('--requirepass', password);
  const server = spawn('redis-server', [...flags, ...settings], { cwd: tmpdir() });
  const exit = once(server, 'exit');
  let log = '';
  await new Promise((resolve, reject) => {
    server.stdout.on('data', (chunk) => /Ready to accept connections/.test((log += chunk)) && resolve());
    exit.then(() => reject(new Error(`redis-server ended:\n${log}`)), reject);
  });
  const stop = async () => {
    server.kill('SIGKILL');
    await exit;
  };
  return { port, url: `redis://${password ? `:${password}@` : ''}127.0.0.1:${port}`, process: server, stop };
}
