import type { MotorPolicy } from '../../motor/motor-policy.js';
import type { DataLoader } from '../../embodiment/data-loader.js';
import { perObjectDataLoader } from '../data-loaders.js';
import { EnvironmentDataset } from '../dataset.js';
import { PEN_PATCH, type OmniglotEnvironment } from './omniglot-environment.js';

/** An episode on one drawing, from where the pen first touched the paper. */
export function omniglotDataLoader(environment: OmniglotEnvironment, drawing: string): DataLoader {
  return perObjectDataLoader(new EnvironmentDataset(environment), [{ name: drawing }]);
}

/** Moves on by the same number of the path's points every step. */
export function tracingPolicy(points: number): MotorPolicy {
  const { agentId } = PEN_PATCH;
  return { step: () => ({ actions: [{ action: 'turn_left', agentId, rotationDegrees: points }] }) };
}
