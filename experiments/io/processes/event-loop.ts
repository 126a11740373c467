import { setImmediate } from 'node:timers/promises';

/** Milliseconds. */
const MAX_BLOCKING = 50;

let lastYield = 0;

/**
 * Work that only awaits its own promises keeps the event loop waiting, and with it Ctrl-C and the
 * disk's answers. This lets the loop turn now and then.
 */
export async function yieldToEventLoop(): Promise<void> {
  if (performance.now() - lastYield < MAX_BLOCKING) return;
  await setImmediate();
  lastYield = performance.now();
}
