import { setImmediate } from 'node:timers/promises';

/** Milliseconds. */
const LONGEST_DEAFNESS = 50;

let lastHeard = 0;

/**
 * Work that only awaits its own promises keeps the event loop waiting, and with it Ctrl-C and the
 * disk's answers. This lets the loop turn now and then.
 */
export async function hearSignals(): Promise<void> {
  if (performance.now() - lastHeard < LONGEST_DEAFNESS) return;
  await setImmediate();
  lastHeard = performance.now();
}
