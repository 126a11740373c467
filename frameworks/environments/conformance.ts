import { constantSampler } from '../embodiment/action-samplers.js';
import { ACTION_SPACES, type Action } from '../embodiment/actions.js';
import type {
  Awaitable,
  EmbodiedEnvironment,
  ObjectPlacement,
} from '../embodiment/embodied-environment.js';
import type { Observations, SensorObservation } from '../embodiment/observation.js';
import type { ProprioceptiveState } from '../embodiment/proprioception.js';
import type { Pose } from '../geometry/pose.js';
import { Random } from '../geometry/random.js';
import { rotationBetween } from '../geometry/rotation.js';
import { distance, isVector, X_AXIS } from '../geometry/vector.js';
import { checkRules, demand, demandMethods, isPose, type Rules } from '../input/rules.js';

export interface EnvironmentCheckOptions {
  /**
   * Tried in order after a reset; together they must move something. Default: a turn of 5° or a
   * move of 4 mm of each kind in the action spaces, and no action that sets a pose outright.
   */
  readonly actions?: readonly Action[];
  /** One that a sensor sees after a reset. Without it, adding and removing objects is not checked. */
  readonly object?: ObjectPlacement;
  /** Metres and radians by which a pose may stray and still be the same. Default 1e-6. */
  readonly tolerance?: number;
}

interface Trial {
  readonly environment: EmbodiedEnvironment;
  readonly options: EnvironmentCheckOptions;
}

/**
 * Resets an environment, moves its agents, and checks all that it reports.
 * @param create is called once for each rule. What it gives is closed afterwards.
 * @throws AggregateError whose message has a line for each rule that the environment breaks
 */
export function checkEnvironment(
  create: () => Awaitable<EmbodiedEnvironment>,
  options: EnvironmentCheckOptions = {},
): Promise<void> {
  return checkRules(
    'environment',
    [INTERFACE, SENSING, { ...MOVING, ...LIFETIME }],
    async (rule) => {
      const environment = await create();
      try {
        await rule({ environment, options });
      } finally {
        await (environment as Partial<EmbodiedEnvironment> | undefined)?.close?.();
      }
    },
  );
}

const INTERFACE: Rules<Trial> = {
  'have the members of an EmbodiedEnvironment'({ environment }): void {
    const methods = ['reset', 'step', 'proprioception', 'addObject', 'removeAllObjects', 'close'];
    demandMethods(environment, methods);
    const spaces = Object.values(Object(environment.actionSpaces) as object);
    demand(
      spaces.length > 0 && spaces.every(Array.isArray),
      'actionSpaces must have a list of action names for each agent.',
    );
  },
};

const SENSING: Rules<Trial> = {
  async 'give each sensor an image and a pose after a reset'(trial): Promise<void> {
    await begin(trial);
  },
};

const MOVING: Rules<Trial> = {
  async 'carry out its actions, and report the move'(trial): Promise<void> {
    const start = await begin(trial);
    demand(await act(trial, start), 'No action changed proprioception(). Pass "actions" that do.');
  },
  async 'only observe in a step without actions'(trial): Promise<void> {
    const start = await begin(trial);
    checkPercept(trial.environment, await trial.environment.step([]));
    demand(isAt(trial, start), 'Something moved.');
  },
  async 'refuse a step with an action outside the action space, and then move nothing'(
    trial,
  ): Promise<void> {
    const start = await begin(trial);
    for (const allowed of actionsOf(trial).slice(0, 1)) {
      for (const wrong of [{ action: 'no_such_action' }, { agentId: 'no_such_agent' }]) {
        const step = async (): Promise<Observations> =>
          trial.environment.step([allowed, { ...allowed, ...wrong } as Action]);
        const refused = await step().then(
          () => false,
          () => true,
        );
        demand(refused, `It accepted ${JSON.stringify(wrong)}.`);
        await trial.environment.step([]);
        demand(isAt(trial, start), 'It carried out the action before the one that it refused.');
      }
    }
  },
  async 'return its agents to their starting poses on a reset'(trial): Promise<void> {
    const start = await begin(trial);
    await act(trial, start);
    await trial.environment.reset();
    demand(isAt(trial, start), 'proprioception() differs from that after the first reset.');
  },
  async 'leave a proprioceptive state as it is once it has returned it'(trial): Promise<void> {
    const start = await begin(trial);
    const returned = trial.environment.proprioception();
    const before = JSON.stringify(returned);
    await act(trial, start);
    demand(JSON.stringify(returned) === before, 'Policies keep them: make a new one each step.');
  },
};

const LIFETIME: Rules<Trial> = {
  async 'show an object from when it is added until it is removed'({
    environment,
    options,
  }): Promise<void> {
    if (!options.object) return;
    environment.removeAllObjects();
    const empty = depthsOf(await environment.reset());
    const id = environment.addObject(options.object);
    demand(Number.isInteger(id) && id > 0, `addObject returned ${id}, and not a positive id.`);
    const filled = depthsOf(await environment.reset());
    const seen = differences(empty, filled);
    demand(seen > 0, `After a reset, no sensor sees "${options.object.name}".`);
    environment.removeAllObjects();
    const left = differences(empty, depthsOf(await environment.reset()));
    demand(left < seen / 2, 'It is still seen after removeAllObjects.');
  },
  async 'let itself be closed twice'({ environment }): Promise<void> {
    await environment.reset();
    // The second time is that which follows every rule.
    await environment.close();
  },
};

/** Returns a copy of the starting poses. */
async function begin({ environment, options }: Trial): Promise<ProprioceptiveState> {
  if (options.object) environment.addObject(options.object);
  checkPercept(environment, await environment.reset());
  return JSON.parse(JSON.stringify(environment.proprioception())) as ProprioceptiveState;
}

/** Takes each action in a step of its own. Returns whether any left the poses of `start`. */
async function act(trial: Trial, start: ProprioceptiveState): Promise<boolean> {
  let moved = false;
  for (const action of actionsOf(trial)) {
    checkPercept(trial.environment, await trial.environment.step([action]));
    moved ||= !isAt(trial, start);
  }
  return moved;
}

function actionsOf({ environment, options }: Trial): readonly Action[] {
  const { distant, surface, absolute } = ACTION_SPACES;
  const small = [...distant, ...surface].filter((name) => !absolute.includes(name));
  return (
    options.actions ??
    Object.entries(environment.actionSpaces).flatMap(([agentId, space]) =>
      space
        .filter((name) => small.includes(name))
        .map((name) => constantSampler([name], { direction: X_AXIS })(agentId, new Random())),
    )
  );
}

function isAt({ environment, options }: Trial, state: ProprioceptiveState): boolean {
  const { tolerance = 1e-6 } = options;
  const same = (a: Pose, b: Pose): boolean =>
    distance(a.position, b.position) <= tolerance &&
    rotationBetween(a.rotation, b.rotation) <= tolerance;
  return Object.entries(environment.proprioception()).every(
    ([id, agent]) =>
      same(agent, state[id]) &&
      Object.entries(agent.sensors).every(([sensor, pose]) =>
        same(pose, state[id].sensors[sensor]),
      ),
  );
}

function checkPercept(environment: EmbodiedEnvironment, observations: Observations): void {
  const state = environment.proprioception();
  for (const agentId of Object.keys(environment.actionSpaces)) {
    demand(Object.hasOwn(observations, agentId), `There are no observations for "${agentId}".`);
    demand(isPose(state[agentId]), `proprioception() has no valid pose for "${agentId}".`);
    for (const [sensorId, observation] of Object.entries(observations[agentId])) {
      const pose = state[agentId].sensors[sensorId];
      demand(isPose(pose), `proprioception() has no valid pose for the sensor "${sensorId}".`);
      checkImage(`"${sensorId}"`, observation);
    }
  }
}

function checkImage(sensor: string, observation: SensorObservation): void {
  const { width, height, pixelPitch, near, far } = observation.camera;
  demand(
    width >= 1 && height >= 1 && pixelPitch > 0 && near < far,
    `The camera of ${sensor} needs a width, a height, a pixelPitch, and near less than far.`,
  );
  const { depth, valid } = observation.depthImage();
  demand(
    depth.length === width * height && valid.length === depth.length,
    `The depth and valid of ${sensor} must each have ${width} × ${height} values.`,
  );
  // Depths are single precision, and the camera's limits are not.
  const inRange = (value: number): boolean => value >= 0.999 * near && value <= 1.001 * far;
  const wrong = valid.findIndex(
    (seen, pixel) => seen !== 0 && (seen !== 1 || !inRange(depth[pixel])),
  );
  demand(
    wrong < 0,
    `Pixel ${wrong} of ${sensor} has valid ${valid[wrong]} and depth ${depth[wrong]}. Use 0, or 1 with metres from ${near} to ${far}.`,
  );
  for (const pixel of [0, Math.max(0, valid.indexOf(1)), valid.length - 1]) {
    const color = observation.color(pixel);
    demand(
      isVector(color) && color.every((value) => value >= 0 && value <= 255),
      `The color of pixel ${pixel} of ${sensor} must be three numbers from 0 to 255.`,
    );
  }
}

/** Every sensor's depths, with 0 where it sees nothing. */
function depthsOf(observations: Observations): number[] {
  return Object.values(observations)
    .flatMap((sensors) => Object.values(sensors))
    .flatMap((observation) => {
      const { depth, valid } = observation.depthImage();
      return Array.from(depth, (value, pixel) => (valid[pixel] ? value : 0));
    });
}

/** How many depths differ by more than a sensor's noise would, taken as 1%. */
function differences(a: readonly number[], b: readonly number[]): number {
  return a.filter((value, at) => Math.abs(value - b[at]) > 0.01 * value).length;
}
