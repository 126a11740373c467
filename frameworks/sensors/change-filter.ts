import type { FeatureValue, State } from '../cmp/state.js';
import { circularDifference } from '../geometry/scalar.js';
import { angleBetween, distance } from '../geometry/vector.js';
import type { SensorModule } from './sensor-module.js';

/** A State passes if any one of the tests that are given fires. */
export interface ChangeThresholds {
  /** It lies more than this many metres away. */
  readonly distance?: number;
  /** This many usable States in a row have been held back. */
  readonly nSteps?: number;
  /** Its normal has turned by at least this many radians. */
  readonly normalAngle?: number;
  /** A component of a feature differs by more than its own threshold, or one given for all. */
  readonly features?: Partial<Record<string, number | readonly number[]>>;
}

/**
 * Clears `useState` unless a State differs enough from the last one that passed. The first usable
 * State passes, as does one that is attended to. Unusable States leave no trace.
 */
export function withChangeFilter(module: SensorModule, thresholds: ChangeThresholds): SensorModule {
  let lastPassed: State | undefined;
  let heldBack = 0;
  return {
    id: module.id,
    step: (percept, context): State => {
      const state = module.step(percept, context);
      if (!state.useState || state.confidence === 0 || context.motorOnly) return state;
      const due = context.attending || heldBack >= (thresholds.nSteps ?? Infinity);
      if (lastPassed && !due && !hasChanged(lastPassed, state, thresholds)) {
        heldBack++;
        return state.with({ useState: false });
      }
      lastPassed = state;
      heldBack = 0;
      return state;
    },
  };
}

/**
 * Has patches that move together pass their States on in the same steps: whenever the first one
 * does, and after every jump. The first must be stepped first.
 */
export function inStep([guide, ...others]: readonly SensorModule[]): SensorModule[] {
  let holding = false;
  const leading: SensorModule = {
    id: guide.id,
    step: (percept, context): State => {
      const state = guide.step(percept, context);
      holding = !state.useState && !context.attending;
      return state;
    },
  };
  const following = (module: SensorModule): SensorModule => ({
    id: module.id,
    step: (percept, context): State => {
      const state = module.step(percept, context);
      return holding ? state.with({ useState: false }) : state;
    },
  });
  return [leading, ...others.map(following)];
}

function hasChanged(before: State, now: State, thresholds: ChangeThresholds): boolean {
  const { distance: farthest = Infinity, normalAngle = Infinity, features = {} } = thresholds;
  return (
    distance(before.location, now.location) > farthest ||
    angleBetween(before.poseVectors[0], now.poseVectors[0]) >= normalAngle ||
    Object.entries(features).some(([name, threshold]) => {
      const [a, b] = [before.nonMorphologicalFeatures[name], now.nonMorphologicalFeatures[name]];
      if (a === undefined || b === undefined || threshold === undefined) return false;
      return differs(name, a, b, threshold);
    })
  );
}

function differs(name: string, a: FeatureValue, b: FeatureValue, threshold: FeatureValue): boolean {
  return (typeof a === 'number' ? [a] : a).some((value, index) => {
    const other = component(b, index);
    const isHue = name === 'hsv' && index === 0;
    const difference = isHue ? circularDifference(value, other) : value - other;
    return Math.abs(difference) > component(threshold, index);
  });
}

const component = (value: FeatureValue, index: number): number =>
  typeof value === 'number' ? value : value[index];
