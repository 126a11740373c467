import { z } from 'zod';
import { GoalState } from '../../cmp/goal-state.js';
import type { Action } from '../../embodiment/actions.js';
import { InputError } from '../../input/input-error.js';
import { camelCase } from '../../input/text.js';
import type { MotorCommand } from '../motor-policy.js';

/*
 * Monty's format: a line of JSON for each action, with its keys in snake case. Our lines add `step`,
 * which joins the actions of one command, `motor_only`, and the `goal` of a jump.
 */

const number = z.number();
const vector = z.tuple([number, number, number]);
const rotationQuat = z.tuple([number, number, number, number]).refine((q) => Math.hypot(...q) > 0);
const turn = { rotationDegrees: number };
const kind = <const Names extends string[], Shape extends z.ZodRawShape>(
  names: Names,
  shape: Shape,
): z.ZodObject<{ action: z.ZodLiteral<Names[number]> } & Shape> =>
  z.object({ action: z.literal(names), ...shape });

const actionSchema = z.discriminatedUnion('action', [
  kind(['move_forward'], { distance: number }),
  kind(['turn_left', 'turn_right', 'set_yaw'], turn),
  kind(['look_up', 'look_down'], { ...turn, constraintDegrees: number.optional() }),
  kind(['move_tangentially'], { distance: number, direction: vector }),
  kind(['orient_horizontal'], { ...turn, leftDistance: number, forwardDistance: number }),
  kind(['orient_vertical'], { ...turn, downDistance: number, forwardDistance: number }),
  kind(['set_agent_pose', 'set_sensor_pose'], { location: vector, rotationQuat }),
  kind(['set_sensor_rotation'], { rotationQuat }),
  kind(['set_agent_pitch', 'set_sensor_pitch'], { pitchDegrees: number }),
]);

const lineSchema = z.object({
  agentId: z.string(),
  step: z.int().nonnegative().optional(),
  motorOnly: z.boolean().optional(),
  goal: vector.nullable().optional(),
});

const snakeCase = (key: string): string =>
  key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

export function writeCommand({ actions, motorOnly, pursuing }: MotorCommand, step: number): string {
  const lines = actions.map((action) => {
    const turned = 'rotation' in action ? action.rotation : undefined;
    const quaternion = turned && [turned.w, turned.x, turned.y, turned.z];
    const fields = {
      ...action,
      rotation: undefined,
      rotationQuat: quaternion,
      step,
      motorOnly,
      goal: pursuing?.location,
    };
    return JSON.stringify(
      Object.fromEntries(Object.entries(fields).map(([key, value]) => [snakeCase(key), value])),
    );
  });
  return lines.map((line) => `${line}\n`).join('');
}

/** One agent's commands. @param file names the text in errors */
export function readCommands(text: string, agentId: string, file: string): MotorCommand[] {
  const commands: {
    actions: Action[];
    step?: number;
    motorOnly?: boolean;
    pursuing?: GoalState;
  }[] = [];
  text.split('\n').forEach((line, at) => {
    if (line.trim() === '') return;
    const { action, step, motorOnly, goal } = readLine(line, `${file}, line ${at + 1}`);
    if (action.agentId !== agentId) return;
    const last = commands.at(-1);
    const pursuing =
      goal === undefined ? undefined : new GoalState({ location: goal, senderId: 'replay' });
    if (step !== undefined && last?.step === step) last.actions.push(action);
    else commands.push({ actions: [action], step, motorOnly, pursuing });
  });
  if (commands.length === 0)
    throw new InputError(`${file} has no action for the agent "${agentId}". Check its "agent_id".`);
  return commands;
}

function readLine(line: string, place: string): z.infer<typeof lineSchema> & { action: Action } {
  let fields: unknown;
  try {
    fields = Object.fromEntries(
      Object.entries(JSON.parse(line) as object).map(([key, value]) => [camelCase(key), value]),
    );
  } catch {
    throw new InputError(`${place} is not a JSON object. Write one action on each line.`);
  }
  const parsed = z.intersection(actionSchema, lineSchema).safeParse(fields);
  if (!parsed.success) {
    const key = snakeCase(String(parsed.error.issues[0].path[0]));
    throw new InputError(
      `${place}: "${key}" is missing or wrong. Mend it, or record the episode again.`,
    );
  }
  const { step, motorOnly, goal, ...action } = parsed.data;
  const extras = { agentId: action.agentId, step, motorOnly, goal };
  if (!('rotationQuat' in action)) return { ...extras, action };
  const {
    rotationQuat: [w, x, y, zPart],
    ...rest
  } = action;
  return { ...extras, action: { ...rest, rotation: { w, x, y, z: zPart } } };
}
