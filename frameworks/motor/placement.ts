import type { Action } from '../embodiment/actions.js';
import type { Percept, SensorAddress } from '../embodiment/observation.js';
import type { AgentState } from '../embodiment/proprioception.js';
import { facing, NO_ROTATION, rotate } from '../geometry/rotation.js';
import { along, normalize, subtract, type Vec3 } from '../geometry/vector.js';

/** The actions that have a sensor look along `direction` at `point`, from `range` metres away. */
export function lookAt(
  percept: Percept,
  { agentId, sensorId }: SensorAddress,
  point: Vec3,
  direction: Vec3,
  range: number,
): Action[] {
  const forward = normalize(direction);
  const rotation = facing(forward);
  const offset = rotate(rotation, percept.proprioception[agentId].sensors[sensorId].position);
  return [
    {
      action: 'set_agent_pose',
      agentId,
      rotation,
      location: subtract(along(point, forward, -range), offset),
    },
    { action: 'set_sensor_rotation', agentId, rotation: NO_ROTATION },
  ];
}

/** The actions that restore an earlier pose. An agent's sensors share one rotation. */
export function returnTo(agentId: string, { position, rotation, sensors }: AgentState): Action[] {
  return [
    { action: 'set_agent_pose', agentId, rotation, location: position },
    { action: 'set_sensor_rotation', agentId, rotation: Object.values(sensors)[0].rotation },
  ];
}
