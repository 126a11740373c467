import { sensorToWorld, type AgentState } from '../../embodiment/proprioception.js';
import { subtract } from '../../geometry/vector.js';
import type { MotorCommand, MotorPolicy } from '../motor-policy.js';
import { lookAt, returnTo } from '../placement.js';
import { depthAtCenter, type ViewFinder } from './view-finder.js';

/**
 * Monty's jump and undo. A jump stands if the view finder's centre then sees any surface. Both are
 * ordinary steps, whose observations reach the learning modules.
 * @param range metres from a goal's location at which the sensor is put
 */
export function withCheckedJumps(
  policy: MotorPolicy,
  viewFinder: ViewFinder,
  range: number,
): MotorPolicy {
  const { agentId } = viewFinder;
  let origin: AgentState | undefined;
  return {
    step(input): MotorCommand {
      const { percept, goal: wish } = input;
      const jumpedFrom = origin;
      origin = undefined;
      if (jumpedFrom && depthAtCenter(percept, viewFinder) === undefined) {
        return { actions: returnTo(agentId, jumpedFrom) };
      }
      const location = wish?.goal.location;
      if (!location) return policy.step(jumpedFrom ? { ...input, displaced: true } : input);
      const { goal, sensorId } = wish;
      origin = percept.proprioception[agentId];
      const direction =
        goal.viewDirection ?? subtract(location, sensorToWorld(origin, sensorId).position);
      return {
        actions: lookAt(percept, { agentId, sensorId }, location, direction, range),
        pursuing: goal,
      };
    },
  };
}
