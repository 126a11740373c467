import { compose, type Pose } from '../geometry/pose.js';

/** An agent's pose in the world, and each of its sensors' poses on the agent. */
export interface AgentState extends Pose {
  readonly sensors: Readonly<Record<string, Pose>>;
}

/** By agent id. */
export type ProprioceptiveState = Readonly<Record<string, AgentState>>;

export function sensorToWorld(agent: AgentState, sensorId: string): Pose {
  return compose(agent, agent.sensors[sensorId]);
}
