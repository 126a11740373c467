import { z } from 'zod';
import type { Action } from '../../embodiment/actions.js';
import { createCamera, type Camera, type Lens } from '../../embodiment/camera.js';
import type { ObjectPlacement } from '../../embodiment/embodied-environment.js';
import type { Percept, SensorObservation } from '../../embodiment/observation.js';
import type { AgentState, ProprioceptiveState } from '../../embodiment/proprioception.js';
import { IDENTITY, type Pose } from '../../geometry/pose.js';
import { unitQuaternion } from '../../geometry/rotation.js';
import { toDegrees } from '../../geometry/scalar.js';
import { vectorAt } from '../../geometry/vector.js';
import { InputError } from '../../input/input-error.js';
import { printable } from '../../input/text.js';
import { writeCommand } from '../../motor/replay/action-log.js';
import type { AgentSpec } from '../../simulator/simulator.js';

/* What goes over the wire: keys in snake case, metres, and rotations as [w, x, y, z]. */

const PROTOCOL_VERSION = 1;
const MAX_PIXELS_ACROSS = 2048;

export const mapById = <Item extends { readonly id: string }, Value>(
  items: readonly Item[],
  valueOf: (item: Item) => Value,
): Record<string, Value> => Object.fromEntries(items.map((item) => [item.id, valueOf(item)]));

export const poseIn = (spec: Partial<Pose>): Pose => ({
  position: spec.position ?? IDENTITY.position,
  rotation: spec.rotation ?? IDENTITY.rotation,
});

function writePose({ position, rotation: { w, x, y, z } }: Pose): object {
  return { position, rotation: [w, x, y, z] };
}

const hfovOf = ({ pixelPitch, width }: Camera): number =>
  toDegrees(2 * Math.atan((pixelPitch * width) / 2));

export interface Request {
  readonly id: number;
  readonly type: 'reset' | 'step';
  /** Where the agents and their sensors should be when it has been carried out. */
  readonly targets: ProprioceptiveState;
  readonly actions: readonly Action[];
  readonly objects: readonly ObjectPlacement[];
}

/** Each request is complete in itself, so that a server need remember nothing. */
export function writeRequest(request: Request, agents: readonly AgentSpec[]): string {
  const { id, type, targets, actions, objects } = request;
  const actionLines = writeCommand({ actions }, id).split('\n').slice(0, -1);
  return JSON.stringify({
    ...{ protocol: PROTOCOL_VERSION, id, type },
    objects: objects.map((object) => ({
      ...{ name: object.name, scale: object.scale ?? [1, 1, 1] },
      ...writePose(poseIn(object)),
    })),
    actions: actionLines.map((line) => ({ ...(JSON.parse(line) as object), step: undefined })),
    agents: mapById(agents, (agent) => ({
      ...writePose(targets[agent.id]),
      sensors: mapById(agent.sensors, (sensor) => {
        const camera = createCamera(sensor);
        const { width, height, near, far } = camera;
        const pose = writePose(targets[agent.id].sensors[sensor.id]);
        return { ...pose, width, height, hfov: hfovOf(camera), near, far };
      }),
    })),
  });
}

const metres = z.number().min(-1e6).max(1e6);
const part = z.number();
const pose = {
  position: z.tuple([metres, metres, metres]),
  rotation: z
    .tuple([part, part, part, part])
    .refine((q) => Math.abs(Math.hypot(...q) - 1) < 0.01, 'expected a unit quaternion')
    .transform((q) => unitQuaternion(...q)),
};
const pixels = z.int().min(1).max(MAX_PIXELS_ACROSS).optional();
const sensorSchema = z.object({
  ...pose,
  ...{ width: pixels, height: pixels, hfov: z.number().gt(0).lt(180).optional() },
  ...{ depth: z.string(), rgb: z.string() },
});
const numbers = z.array(z.number()).optional();
const envelopeSchema = z.object({ id: z.int(), error: z.string().nullish() });

/** Reads the replies that a server gives for one set of agents. */
export class ReplyReader {
  private readonly agents: readonly AgentSpec[];
  private readonly server: string;

  /** @param server names it in errors */
  constructor(agents: readonly AgentSpec[], server: string) {
    this.agents = agents;
    this.server = server;
  }

  /** @throws InputError if the line is not a whole answer to the request with this id */
  read(line: string, id: number): Percept {
    const reply = this.parse(line);
    const envelope = this.checked(envelopeSchema, reply, []);
    if (envelope.id !== id)
      throw this.fault(
        `answered request ${id} with the id ${envelope.id}. Reply once to each, with its id.`,
      );
    if (typeof envelope.error === 'string')
      throw this.fault(`reported an error: ${printable(envelope.error.slice(0, 500))}`);
    const seen = mapById(this.agents, (agent) => this.readAgent(reply, agent));
    return {
      proprioception: mapById(this.agents, (agent) => seen[agent.id].state),
      observations: mapById(this.agents, (agent) => seen[agent.id].images),
    };
  }

  private readAgent(
    reply: unknown,
    { id, sensors }: AgentSpec,
  ): { state: AgentState; images: Record<string, SensorObservation> } {
    const path = ['agents', id];
    const own = this.checked(z.object({ ...pose, joints: numbers, touch: numbers }), reply, path);
    const given = mapById(sensors, (sensor) =>
      this.checked(sensorSchema, reply, [...path, 'sensors', sensor.id]),
    );
    return {
      state: { ...own, sensors: mapById(sensors, (sensor) => poseIn(given[sensor.id])) },
      images: mapById(sensors, (sensor) =>
        this.readImage(given[sensor.id], sensor, `agents.${id}.sensors.${sensor.id}`),
      ),
    };
  }

  private readImage(
    given: z.output<typeof sensorSchema>,
    lens: Lens,
    key: string,
  ): SensorObservation {
    const { width = lens.width, height = lens.height, hfov = hfovOf(createCamera(lens)) } = given;
    const camera = createCamera({ ...lens, width, height, hfov, zoom: 1 });
    const bytes = new DataView(this.decode(given.depth, 4 * width * height, `${key}.depth`).buffer);
    const rgb = this.decode(given.rgb, 3 * width * height, `${key}.rgb`);
    const [depth, valid] = [new Float32Array(width * height), new Uint8Array(width * height)];
    for (let pixel = 0; pixel < depth.length; pixel++) {
      const value = bytes.getFloat32(4 * pixel, true);
      if (value >= camera.near && value <= camera.far) [depth[pixel], valid[pixel]] = [value, 1];
    }
    return {
      camera,
      depthImage: () => ({ depth, valid }),
      color: (pixel) => (valid[pixel] ? vectorAt(rgb, 3 * pixel) : [0, 0, 0]),
    };
  }

  private decode(base64: string, length: number, key: string): Uint8Array {
    let text: string;
    try {
      text = atob(base64);
    } catch {
      throw this.fault(`sent a "${key}" that is not base64. Encode the image's raw bytes.`);
    }
    if (text.length !== length) {
      throw this.fault(
        `sent ${text.length} bytes of "${key}", and its width and height take ${length}. Send 4 bytes a pixel of depth, and 3 of colour.`,
      );
    }
    const bytes = new Uint8Array(length);
    for (let at = 0; at < length; at++) bytes[at] = text.charCodeAt(at);
    return bytes;
  }

  private parse(line: string): unknown {
    try {
      return JSON.parse(line);
    } catch {
      throw this.fault(
        `wrote a line that is not JSON: "${printable(line.slice(0, 80))}". Write all but replies to standard error.`,
      );
    }
  }

  private checked<Schema extends z.ZodType>(
    schema: Schema,
    reply: unknown,
    path: readonly string[],
  ): z.output<Schema> {
    const value = path.reduce(
      (inner, key) => (Object(inner) as Record<string, unknown>)[key],
      reply,
    );
    const result = schema.safeParse(value);
    if (result.success) return result.data;
    const [issue] = result.error.issues;
    const key = [...path, ...issue.path.map(String)].join('.');
    const cause = issue.message.replace(/^Invalid input: /, '');
    throw this.fault(`sent a reply ${key ? `whose "${key}"` : 'that'} is wrong: ${cause}.`);
  }

  private fault(what: string): InputError {
    return new InputError(`${this.server} ${what}`);
  }
}
