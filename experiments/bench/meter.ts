/* Loaded into a measured process: it stops when its input ends, and says what it has used. */
import { writeSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';
import { peakMegabytes } from './peak-memory.js';

export interface Usage {
  readonly cpuSeconds: number;
  readonly wallSeconds: number;
  readonly peakMegabytes: number;
}

const REPORT_PIPE = 3;

if (isMainThread) {
  process.stdin
    .on('end', () => process.exit())
    .resume()
    .unref();
  process.on('exit', () => {
    const { user, system } = process.cpuUsage();
    const usage: Usage = {
      cpuSeconds: (user + system) / 1e6,
      wallSeconds: process.uptime(),
      peakMegabytes: peakMegabytes(),
    };
    writeSync(REPORT_PIPE, JSON.stringify(usage));
  });
}
