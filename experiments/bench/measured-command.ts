import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';

export interface Usage {
  readonly cpuSeconds: number;
  readonly wallSeconds: number;
  readonly peakMegabytes: number;
}

/** The `monty` command's script. */
export const MAIN = fileURLToPath(new URL('../cli/main.js', import.meta.url));

/** Loaded into the process: it stops when its input ends, and says what it has used. */
const METER = `
import { writeSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';
if (isMainThread) {
  process.stdin.on('end', () => process.exit()).resume().unref();
  process.on('exit', () => {
    const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
    writeSync(3, JSON.stringify({
      cpuSeconds: (userCPUTime + systemCPUTime) / 1e6,
      wallSeconds: process.uptime(),
      peakMegabytes: maxRSS / 1024,
    }));
  });
}`;

/** Starts `monty` in a process of its own. `stop` ends a command that would not end by itself. */
export function startMeasured(args: readonly string[]): { usage: Promise<Usage>; stop(): void } {
  const meter = `data:text/javascript,${encodeURIComponent(METER)}`;
  const child = spawn(process.execPath, ['--import', meter, MAIN, ...args, '--quiet'], {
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
