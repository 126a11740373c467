import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import type { Usage } from './meter.js';

/** The `monty` command's script. */
export const MAIN = fileURLToPath(new URL('../apps/cli/main.js', import.meta.url));
const METER = new URL('./meter.js', import.meta.url).href;

/** Starts `monty` in a process of its own. `stop` ends a command that would not end by itself. */
export function startMeasured(args: readonly string[]): { usage: Promise<Usage>; stop(): void } {
  const child = spawn(process.execPath, ['--import', METER, MAIN, ...args, '--quiet'], {
    stdio: ['pipe', 'ignore', 'pipe', 'pipe'],
  });
  let [errors, report] = ['', ''];
  child.stdio[2]?.on('data', (text: Buffer) => (errors += text.toString()));
  child.stdio[3]?.on('data', (text: Buffer) => (report += text.toString()));
  const usage = once(child, 'close').then(([code]) => {
    if (code !== 0) throw new Error(`monty ${args.join(' ')} failed:\n${errors}`);
    return JSON.parse(report) as Usage;
  });
  return { usage, stop: () => void child.stdin?.end() };
}
