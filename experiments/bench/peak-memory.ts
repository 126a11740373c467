import { existsSync, readFileSync } from 'node:fs';

const LINUX_STATUS = '/proc/self/status';

/** The most that this process has held. On Linux, `maxRSS` would start at its parent's size. */
export function peakMegabytes(): number {
  const status = existsSync(LINUX_STATUS) ? readFileSync(LINUX_STATUS, 'utf8') : '';
  const kilobytes = /^VmHWM:\s*(\d+) kB/m.exec(status)?.[1] ?? process.resourceUsage().maxRSS;
  return Number(kilobytes) / 1024;
}
