import type { State } from '../../frameworks/cmp/state.js';
import type { Label } from '../../frameworks/cmp/verdict.js';
import { checkedPose, itemsOf } from '../../frameworks/geometry/checks.js';
import type { Pose } from '../../frameworks/geometry/pose.js';
import { Random } from '../../frameworks/geometry/random.js';
import type { Quaternion } from '../../frameworks/geometry/rotation.js';
import { InputError } from '../../frameworks/input/input-error.js';
import type { EpisodeStart, LearningInput } from '../../frameworks/learning/learning-module.js';
import type { Warn } from './options.js';

/* What a caller gives a module that stands alone. Only what could not work is refused. */

/** @throws InputError */
export function checkedStart(start: unknown, warn: Warn): EpisodeStart {
  if (typeof start !== 'object')
    throw new InputError('startEpisode takes { random, label }, as in { random: new Random(1) }.');
  const given = Object(start) as Partial<EpisodeStart>;
  const { random = new Random(), label } = given;
  if (label) checkLabel(label, warn);
  if ('fork' in Object(random)) return { ...given, random };
  warn('startEpisode: "random" is no Random, so it is ignored. Give new Random(seed).');
  return { ...given, random: new Random() };
}

function checkLabel(label: unknown, warn: Warn): void {
  const { object, objectToBody } = Object(label) as Partial<Label>;
  if (!objectToBody)
    throw new InputError(
      'startEpisode: "label" must be { object, objectToBody }: a name, and a pose such as { position: [0, 0, 0], rotation: fromEuler([0, 0, 0]) }.',
    );
  const { position, rotation } = objectToBody as Partial<Pose>;
  const { w, x, y, z } = Object(rotation) as Quaternion;
  const [a, b, c] = itemsOf(position);
  // A quaternion of any length is taken as it is.
  if (![w, x, y, z, a, b, c].map(Number).every(Number.isFinite))
    checkedPose(objectToBody, 'startEpisode: label.objectToBody');
  if (typeof object !== 'string') warn('startEpisode: "label.object" should be a name.');
}

/** @param method names it in messages @throws InputError */
export function checkStep(input: unknown, method: string, warn: Warn): void {
  const { states } = Object(input) as Partial<Record<keyof LearningInput, unknown>>;
  if (!Array.isArray(states))
    throw new InputError(`${method} takes a list of States by name: { states: [state] }.`);
  for (const state of states as (Partial<State> | null | undefined)[]) {
    if (state?.withDisplacement) continue;
    const problem = `${method}: "states" must hold States, as surfaceState and new State make.`;
    if (!state || (state.useState && state.onObject)) throw new InputError(problem);
    warn(`${problem} Anything else is ignored.`);
  }
}
