import type { Action } from '../embodiment/actions.js';
import type { EmbodiedEnvironment } from '../embodiment/embodied-environment.js';
import type { Observations, Percept, SensorObservation } from '../embodiment/observation.js';
import { Random } from '../geometry/random.js';
import type { ImageTransform } from './transforms.js';

/** An environment as the mind meets it: transformed images, with proprioception. */
export class EnvironmentDataset {
  readonly environment: EmbodiedEnvironment;
  private readonly transforms: readonly ImageTransform[];
  private random: Random = new Random();

  /** @param transforms applied in order to every sensor's image */
  constructor(environment: EmbodiedEnvironment, transforms: readonly ImageTransform[] = []) {
    this.environment = environment;
    this.transforms = transforms;
  }

  /** @param random the transforms' source of noise until the next reset */
  async reset(random: Random): Promise<Percept> {
    this.random = random;
    return this.perceive(await this.environment.reset());
  }

  async step(actions: readonly Action[]): Promise<Percept> {
    return this.perceive(await this.environment.step(actions));
  }

  private perceive(raw: Observations): Percept {
    const proprioception = this.environment.proprioception();
    if (this.transforms.length === 0) return { observations: raw, proprioception };
    const observations = mapValues(raw, (sensors, agentId) =>
      mapValues(sensors, (image, sensorId) =>
        this.transforms.reduce<SensorObservation>(
          (sofar, transform) =>
            transform(sofar, { address: { agentId, sensorId }, random: this.random }),
          image,
        ),
      ),
    );
    return { observations, proprioception };
  }
}

function mapValues<A, B>(
  record: Readonly<Record<string, A>>,
  map: (value: A, key: string) => B,
): Record<string, B> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value, key)]));
}
