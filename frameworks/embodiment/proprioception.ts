import { compose, type Pose } from '../geometry/pose.js';

/** An agent's pose in the world, and each of its sensors' poses on the agent. */
export interface AgentState extends Pose {
  readonly sensors: Readonly<Record<string, Pose>>;
  /** Radians, from a body that has joints. */
  readonly joints?: readonly number[];
  /** Newtons on each touch sensor, from a body that has them. */
  readonly touch?: readonly number[];
}

/** By agent id. */
export type ProprioceptiveState = Readonly<Record<string, AgentState>>;

export function sensorToWorld(agent: AgentState, sensorId: string): Pose {
  return compose(agent, agent.sensors[sensorId]);
}
