import { invert } from '../../../../frameworks/geometry/pose.js';
import { Random } from '../../../../frameworks/geometry/random.js';
import { DefaultMatcher } from '../../../../frameworks/learning/evidence/default-matcher.js';
import { DEFAULT_TERMINAL_CONDITION } from '../../../../frameworks/learning/evidence/defaults.js';
import { HypothesisPool } from '../../../../frameworks/learning/evidence/hypothesis-pool.js';
import { Hypotheses } from '../../../../frameworks/registration/hypotheses.js';
import { prepareIndexes } from '../../../../frameworks/registration/surface-indexes.js';
import { objectsOf, posed } from '../shapes.js';
import { ellipsoid, ERRORS, KNOBBED, POSE } from '../solids.js';

export const SHAPES = {
  egg: ellipsoid([0.06, 0.04, 0.025]),
  rod: ellipsoid([0.12, 0.02, 0.02]),
  ball: ellipsoid([0.04, 0.04, 0.04]),
  knobbed: KNOBBED,
};
const MODELS = objectsOf(SHAPES);

export const known = (...names) => names.map((name) => MODELS.find((each) => each.name === name));

/** Readings from all over a shape, in the body frame. */
export const sensed = (name, count, pose = POSE) => posed(SHAPES[name].slice(0, count), pose);

export const doubted = (states, confidence) => states.map((state) => state.with({ confidence }));

export const indexesOf = (objects) => prepareIndexes(objects, ERRORS).map(({ index }) => index);

/** @param rows each an object's number, its pose in the body frame, and its evidence */
export function hypothesesOf(rows, into = new Hypotheses(rows.length)) {
  into.count = 0;
  for (const [object, objectToBody, evidence = 0] of rows) {
    into.evidence[into.count] = evidence;
    into.add(object, invert(objectToBody));
  }
  return into;
}

/** A pool that holds just these readings and hypotheses, unrefined. */
export function poolOf(objects, states = [], rows = [], cluttered = false) {
  const pool = new HypothesisPool(objects, indexesOf(objects), ERRORS, cluttered);
  for (const state of states) pool.addReading(state);
  hypothesesOf(rows, pool.hypotheses);
  return pool;
}

export const OPTIONS = { ...DEFAULT_TERMINAL_CONDITION, errors: ERRORS };

export const matcherOf = (objects, options = {}) =>
  new DefaultMatcher(objects, { ...OPTIONS, ...options }, new Random(1));

/** The verdict after each State. */
export const verdictsOf = (matcher, states) =>
  states.map((state) => {
    matcher.observe([state]);
    return matcher.verdict();
  });

/** The step, from 1, of the first verdict of this kind; or 0. */
export const firstStep = (verdicts, terminalState) =>
  1 + verdicts.findIndex((verdict) => verdict.terminalState === terminalState);
