import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { onTestFinished } from 'vitest';
import { scratchFolder } from './files.js';

/** A port on loopback that was free a moment ago. */
export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/**
 * A Redis server of the test's own, which keeps nothing on disk and is stopped when the test ends.
 * Without `redis-server`, the test is skipped and says so.
 */
export async function startRedis(context, extraArguments = []) {
  if (spawnSync('redis-server', ['--version']).error) context.skip('needs redis-server');
  const [port, cwd] = [await freePort(), scratchFolder()];
  const settings = ['--port', String(port), '--bind', '127.0.0.1', '--save', '', ...extraArguments];
  let child;
  const server = {
    port,
    url: `redis://127.0.0.1:${port}`,
    async start() {
      child = spawn('redis-server', settings, { cwd });
      let log = '';
      await new Promise((resolve, reject) => {
        child.stdout.on('data', (text) => /Ready to accept/i.test((log += text)) && resolve());
        child.on('exit', () => reject(new Error(`redis-server did not start:\n${log}`)));
      });
    },
    async kill() {
      if (child.kill('SIGKILL')) await once(child, 'exit');
    },
    /** Its connections stay open, and it answers none of them. */
    freeze: () => child.kill('SIGSTOP'),
  };
  await server.start();
  onTestFinished(() => server.kill());
  return server;
}
