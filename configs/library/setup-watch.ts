import type { State } from '../../frameworks/cmp/state.js';
import { centroid } from '../../frameworks/geometry/rigid-fit.js';
import { rotate } from '../../frameworks/geometry/rotation.js';
import { dot, FORWARD, length, subtract } from '../../frameworks/geometry/vector.js';
import type { CheckedReading, Touch } from '../../frameworks/monty/loop/readings.js';
import type { StepResult } from './loop-episode.js';
import { withoutRepeating, type Warn } from './options.js';

/** Images without a usable State, or moves without a contact, in a row. */
const BLIND_STEPS = 40;
/** Contacts that must agree before their normals or colours are doubted. */
const ENOUGH_CONTACTS = 10;
/** Steps within which recognition has a hypothesis, unless something is wrong. */
const CLUELESS_STEPS = 100;
/** Metres from the origin, at scale 1. */
const FARTHEST = 10;

const PROBE_ADVICE = 'Check that normals point out of the surface, and that points are metres.';
const CAMERA_ADVICE =
  'A camera must look along its −Z: compose an optical frame of ROS or OpenCV with fromEuler([180, 0, 0]). Check too that depths are metres, and that "agent.range" is its distance from the object.';
const WARNINGS = {
  blind: `${BLIND_STEPS} images in a row have shown no new surface within reach. ${CAMERA_ADVICE}`,
  astray: `the object seems unknown, but most images showed no surface where one was expected. ${CAMERA_ADVICE}`,
  lost: `${BLIND_STEPS} moves in a row have met no surface. ${PROBE_ADVICE}`,
  clueless: `${CLUELESS_STEPS} steps have given no hypothesis. ${PROBE_ADVICE}`,
  inward: 'the normals seem to point into the object. They must point out of it, so negate them.',
  far: 'a surface is so far from the origin that it may be in millimetres. Points and poses must be metres.',
  dark: 'no colour has a level above 1. If they run from 0 to 1, multiply them by 255.',
};

/** What one sensor has done in this episode. */
interface Tally {
  images: number;
  /** Those in which the patch was off the object. */
  emptyImages: number;
  /** These two count runs, which a success ends. */
  blindImages: number;
  failedMoves: number;
  /** Contacts in a row whose normal points the way that the probe went. */
  inwardContacts: number;
  /** Whether the last step gave it a move. */
  sent: boolean;
  readonly contacts: State[];
}

/** Warns, once of each, of the signs that a caller's loop is set up wrongly. It changes nothing. */
export class SetupWatch {
  private readonly warn: Warn;
  private readonly farthest: number;
  private readonly tallies: Map<string, Tally> = new Map();
  private cluelessSteps: number = 0;

  /** @param scale the rig's */
  constructor(warn: Warn, scale: number) {
    this.warn = withoutRepeating(warn);
    this.farthest = FARTHEST * Math.max(1, scale);
  }

  startEpisode(): void {
    this.tallies.clear();
    this.cluelessSteps = 0;
  }

  /** @param recognising whether a hypothesis is to be expected */
  step(
    readings: ReadonlyMap<string, CheckedReading>,
    { states, moves, verdict }: StepResult,
    recognising: boolean,
  ): void {
    for (const [id, reading] of readings) {
      const [tally, state] = [this.tallyOf(id), states.get(id)];
      if (state?.onObject && length(state.location) > this.farthest) this.warn(WARNINGS.far);
      if (reading && 'depth' in reading) {
        this.saw(tally, state, recognising && verdict.terminalState === 'no_match');
      } else {
        const touch = reading && 'state' in reading && reading.state.onObject ? reading : undefined;
        if (tally.sent) tally.failedMoves = touch ? 0 : tally.failedMoves + 1;
        if (tally.failedMoves === BLIND_STEPS) this.warn(WARNINGS.lost);
        if (touch) this.touched(tally, touch);
      }
      tally.sent = moves.some(({ sensorId }) => sensorId === id);
    }
    const probing = [...this.tallies.values()].some(({ contacts }) => contacts.length > 0);
    const clueless = recognising && probing && !verdict.mostLikely && !verdict.terminalState;
    this.cluelessSteps = clueless ? this.cluelessSteps + 1 : 0;
    if (this.cluelessSteps === CLUELESS_STEPS) this.warn(WARNINGS.clueless);
  }

  /** @param explored whether the sensors went all over the object, and not just into a hollow */
  endEpisode(explored: boolean): void {
    for (const { contacts } of this.tallies.values()) {
      if (contacts.length < ENOUGH_CONTACTS) continue;
      if (explored && facesInward(contacts)) this.warn(WARNINGS.inward);
      const brightest = contacts.reduce((most, state) => Math.max(most, brightness(state)), 0);
      if (brightest > 0 && brightest <= 1 / 255) this.warn(WARNINGS.dark);
    }
  }

  private saw(tally: Tally, state: State | undefined, unknown: boolean): void {
    tally.failedMoves = 0;
    tally.images++;
    if (!state?.onObject) tally.emptyImages++;
    tally.blindImages = state?.useState ? 0 : tally.blindImages + 1;
    if (tally.blindImages === BLIND_STEPS) this.warn(WARNINGS.blind);
    if (unknown && tally.images >= BLIND_STEPS && tally.emptyImages > tally.images / 2)
      this.warn(WARNINGS.astray);
  }

  private touched(tally: Tally, { state, pose }: Touch): void {
    tally.contacts.push(state);
    if (!pose) return;
    const inward = dot(state.normal, rotate(pose.rotation, FORWARD)) > 0;
    tally.inwardContacts = inward ? tally.inwardContacts + 1 : 0;
    if (tally.inwardContacts === ENOUGH_CONTACTS) this.warn(WARNINGS.inward);
  }

  private tallyOf(id: string): Tally {
    const tally = this.tallies.get(id) ?? {
      ...{ images: 0, emptyImages: 0, blindImages: 0 },
      ...{ failedMoves: 0, inwardContacts: 0, sent: false, contacts: [] },
    };
    this.tallies.set(id, tally);
    return tally;
  }
}

/** Whether nearly every normal points towards the middle, as no solid's can. */
function facesInward(contacts: readonly State[]): boolean {
  const middle = centroid(contacts.map(({ location }) => location));
  // The margin keeps rounding from deciding for a plane.
  const inward = contacts.filter(
    (each) => dot(each.normal, subtract(middle, each.location)) > 1e-4,
  );
  return inward.length > 0.8 * contacts.length;
}

function brightness({ nonMorphologicalFeatures: { hsv } }: State): number {
  return typeof hsv === 'object' ? hsv[2] : 0;
}
