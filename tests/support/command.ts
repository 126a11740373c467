import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const MAIN = fileURLToPath(
  new URL('../../dist/experiments/apps/cli/main.js', import.meta.url),
);

/** Starts the built command with plain Node. `finished` gives its exit code and all that it printed. */
export function startMonty(args, { cwd = undefined, env = {} } = {}) {
  const child = spawn(process.execPath, [MAIN, ...args], { cwd, env: { ...process.env, ...env } });
  let [stdout, stderr] = ['', ''];
  child.stdout.setEncoding('utf8').on('data', (text) => (stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (stderr += text));
  const finished = new Promise((resolve) =>
    child.on('close', (code, signal) => resolve({ code, signal, stdout, stderr })),
  );
  return { child, finished };
}

export function monty(args, options = {}) {
  return startMonty(args, options).finished;
}
