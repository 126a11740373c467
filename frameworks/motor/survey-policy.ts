import { cellsOf, ROLE, SMALL_PART, type SceneView } from '../cmp/scene-view.js';
import type { Random } from '../geometry/random.js';
import { facing } from '../geometry/rotation.js';
import { centroid } from '../geometry/rigid-fit.js';
import { distance, normalize, vectorAt, type Vec3 } from '../geometry/vector.js';
import type { MotorCommand, MotorPolicy } from './motor-policy.js';

/** Cells among which the next place is chosen, for each look that is planned. */
const CHOICES_PER_LOOK = 6;
/** Metres past the part that is known within which more of the object is sought. */
const SURROUNDINGS = 0.05;

export interface SurveyOptions {
  readonly agentId: string;
  readonly view: SceneView;
  /** About how many looks the episode will take. */
  readonly looks: number;
  /** Whether to look at what adjoins the object too. */
  readonly looksAround: boolean;
  readonly random: Random;
}

/** Looks next at the place on the object that is farthest from all that it has looked at. */
export function surveyPolicy({
  agentId,
  view,
  looks,
  looksAround,
  random,
}: SurveyOptions): MotorPolicy {
  const thinned = (cells: readonly number[]): Vec3[] =>
    cells
      .filter(() => random.chance((CHOICES_PER_LOOK * looks) / cells.length))
      .map((cell) => vectorAt(view.locations, 3 * cell));
  const part = cellsOf(view, ROLE.object);
  const own = thinned(part);
  const asideInThree = part.length < SMALL_PART ? 2 : 1;
  const center = centroid(own);
  const reach =
    own.reduce((most, place) => Math.max(most, distance(place, center)), 0) + SURROUNDINGS;
  const near = (cell: number): boolean =>
    distance(vectorAt(view.locations, 3 * cell), center) < reach;
  const onObject = spreadOut(own);
  const around = spreadOut(looksAround ? thinned(cellsOf(view, ROLE.maybe).filter(near)) : []);
  let steps = 0;
  return {
    step(): MotorCommand {
      const aside = ++steps % 3 < asideInThree ? around.next().value : undefined;
      const place = aside ?? onObject.next().value;
      if (!place) return { actions: [], finished: true };
      return {
        actions: [{ action: 'set_sensor_rotation', agentId, rotation: facing(normalize(place)) }],
      };
    },
  };
}

/** Each place is the farthest from those before it. After the last, it starts again. */
function* spreadOut(places: readonly Vec3[]): Generator<Vec3, undefined> {
  const points = Float64Array.from(places.flat());
  const gaps = new Float64Array(places.length);
  for (let next = 0; places.length > 0;) {
    if (gaps[next] === 0) gaps.fill(Infinity);
    const [x, y, z] = places[next];
    yield places[next];
    next = 0;
    for (let at = 0; at < gaps.length; at++) {
      const square =
        (points[3 * at] - x) ** 2 + (points[3 * at + 1] - y) ** 2 + (points[3 * at + 2] - z) ** 2;
      if (square < gaps[at]) gaps[at] = square;
      if (gaps[at] > gaps[next]) next = at;
    }
  }
}
