import type { MotorCommand, MotorPolicy } from '../motor-policy.js';

/** Gives the commands in order whatever it senses, and starts again when they run out. */
export function replayPolicy(commands: readonly MotorCommand[]): MotorPolicy {
  let step = 0;
  return { step: () => commands.at(step++ % commands.length) ?? { actions: [], finished: true } };
}
