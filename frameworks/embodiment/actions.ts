import type { Quaternion } from '../geometry/rotation.js';
import type { Vec3 } from '../geometry/vector.js';

interface Turn {
  readonly rotationDegrees: number;
}

interface Look extends Turn {
  /** The limit on the sensors' total pitch, either way. Default 90. */
  readonly constraintDegrees?: number;
}

interface PoseArguments {
  readonly location: Vec3;
  readonly rotation: Quaternion;
}

/** Distances are metres. An agent's own axes are +X right, +Y up and −Z forward. */
interface ActionFields {
  /** Along the agent's −Z, whatever the sensors' pitch. */
  move_forward: { readonly distance: number };
  turn_left: Turn;
  turn_right: Turn;
  /** Pitches each sensor about its own origin. */
  look_up: Look;
  look_down: Look;
  /** Adds `distance · direction`, a world-frame vector that is taken as it is. */
  move_tangentially: { readonly distance: number; readonly direction: Vec3 };
  /** Slides left, turns right, then advances. */
  orient_horizontal: Turn & { readonly leftDistance: number; readonly forwardDistance: number };
  /** Slides down, pitches up, then advances. */
  orient_vertical: Turn & { readonly downDistance: number; readonly forwardDistance: number };
  /** In the world frame. */
  set_agent_pose: PoseArguments;
  /** In the agent's frame. */
  set_sensor_pose: PoseArguments;
  set_sensor_rotation: { readonly rotation: Quaternion };
  /** Replaces the agent's rotation with a turn about +Y. */
  set_yaw: Turn;
  /** Replaces the agent's rotation with a turn about +X. */
  set_agent_pitch: { readonly pitchDegrees: number };
  /** Replaces each sensor's rotation with a turn about +X. */
  set_sensor_pitch: { readonly pitchDegrees: number };
}

export type ActionName = keyof ActionFields;

export type Action = {
  [Name in ActionName]: { readonly action: Name; readonly agentId: string } & ActionFields[Name];
}[ActionName];

export type ActionSpace = readonly ActionName[];

const JUMPS: ActionSpace = ['set_agent_pose', 'set_sensor_rotation'];

export const ACTION_SPACES: Readonly<Record<'distant' | 'surface' | 'absolute', ActionSpace>> = {
  distant: ['move_forward', 'turn_left', 'turn_right', 'look_up', 'look_down', ...JUMPS],
  surface: ['move_forward', 'move_tangentially', 'orient_horizontal', 'orient_vertical', ...JUMPS],
  absolute: ['set_yaw', 'set_agent_pitch', 'set_sensor_pitch', 'set_sensor_pose', ...JUMPS],
};
