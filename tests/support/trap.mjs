import { appendFileSync, existsSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';

let started = 0;

/**
 * The simulator, with mishaps that the environment variables of its process choose. So a test can
 * stop a run at an exact place, and finish it under the same config.
 */
export default function trap({ builtIn }) {
  const { TRAP_LOG, TRAP_AFTER, TRAP_THROW, TRAP_EXIT } = process.env;
  const simulator = builtIn();
  const [addObject, step] = [simulator.addObject.bind(simulator), simulator.step.bind(simulator)];
  const caught = started++ === Number(TRAP_AFTER);
  let name;
  simulator.addObject = (object) => {
    name = object.name;
    if (TRAP_LOG) appendFileSync(TRAP_LOG, caught ? 'caught\n' : 'started\n');
    return addObject(object);
  };
  simulator.step = async (actions) => {
    if (name === TRAP_THROW) throw new TypeError(`The ${name} broke, "badly"`);
    if (name === TRAP_EXIT) process.exit(7);
    while (caught && !existsSync(`${TRAP_LOG}.released`)) await setTimeout(20);
    return step(actions);
  };
  return simulator;
}
