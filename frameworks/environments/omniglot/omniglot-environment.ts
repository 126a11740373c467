import type { Action, ActionSpace } from '../../embodiment/actions.js';
import { checkAction } from '../../embodiment/check-action.js';
import type {
  EmbodiedEnvironment,
  ObjectPlacement,
} from '../../embodiment/embodied-environment.js';
import type { Observations, SensorAddress } from '../../embodiment/observation.js';
import type { ProprioceptiveState } from '../../embodiment/proprioception.js';
import { IDENTITY, type Pose } from '../../geometry/pose.js';
import { InputError } from '../../input/input-error.js';
import type { Drawing, PenPoint } from './drawing.js';
import { INK_DEPTH, inkImage, METRES_PER_PIXEL, type Window } from './ink-image.js';
import { penPath, type PenSampling } from './pen-path.js';

export interface OmniglotOptions {
  /** Finds the drawing that `addObject` names. */
  readonly drawings: (name: string) => Drawing;
  /** Pixels across the patch. Default 10. */
  readonly patchSize?: number;
  /** Default `even`. */
  readonly sampling?: PenSampling;
}

export const PEN_PATCH: SensorAddress = { agentId: 'agent_id_0', sensorId: 'patch' };

const BLANK: Drawing = { width: 105, height: 105, ink: new Uint8Array(105 * 105), strokes: [] };

/**
 * A patch that retraces a drawing, as the pen made it, and then starts again. Whatever an action's
 * type, it advances by its `rotationDegrees`, in points of the pen's path, and by at least one.
 *
 * The page lies in the plane z = 0 with its top left corner at the origin, and a pixel is a
 * millimetre. The agent stays at the origin; its sensors look along −Z.
 */
export class OmniglotEnvironment implements EmbodiedEnvironment {
  readonly actionSpaces: Readonly<Record<string, ActionSpace>> = {
    [PEN_PATCH.agentId]: ['turn_left', 'turn_right', 'look_up', 'look_down', 'move_forward'],
  };
  private readonly options: Required<OmniglotOptions>;
  private drawing: Drawing = BLANK;
  private path: readonly PenPoint[] = [];
  private place: number = 0;

  constructor({ drawings, patchSize = 10, sampling = 'even' }: OmniglotOptions) {
    this.options = { drawings, patchSize, sampling };
  }

  /** How many points the present drawing's path has. */
  get pathLength(): number {
    return this.path.length;
  }

  reset(): Observations {
    this.place = 0;
    return this.step([]);
  }

  step(actions: readonly Action[]): Observations {
    for (const action of actions) checkAction(this.actionSpaces, action);
    for (const action of actions) {
      const points = 'rotationDegrees' in action ? Math.max(1, action.rotationDegrees) : 1;
      this.place = (this.place + Math.floor(points)) % Math.max(1, this.path.length);
    }
    return { [PEN_PATCH.agentId]: this.perSensor((window) => inkImage(this.drawing, window)) };
  }

  proprioception(): ProprioceptiveState {
    return { [PEN_PATCH.agentId]: { ...IDENTITY, sensors: this.perSensor(poseOver) } };
  }

  /** The page holds one drawing, so this replaces any other. Its pose and scale are not used. */
  addObject({ name, semanticId = 1 }: ObjectPlacement): number {
    const { drawings, sampling, patchSize } = this.options;
    const drawing = drawings(name);
    const path = penPath(drawing, sampling, patchSize);
    if (path.length === 0) {
      throw new InputError(
        `The strokes of ${name} miss its image. Check that a point's x is its column, and its y minus its row.`,
      );
    }
    [this.drawing, this.path, this.place] = [drawing, path, 0];
    return semanticId;
  }

  removeAllObjects(): void {
    [this.drawing, this.path, this.place] = [BLANK, [], 0];
  }

  close(): void {
    this.removeAllObjects();
  }

  private perSensor<Value>(from: (window: Window) => Value): Record<string, Value> {
    const size = this.options.patchSize;
    const { width, height } = this.drawing;
    const centre = this.path.at(this.place) ?? [width / 2, height / 2];
    const [left, top] = centre.map((pixels) => Math.floor(pixels) - (size >> 1));
    return {
      [PEN_PATCH.sensorId]: from({ left, top, width: size, height: size }),
      view_finder: from({ left: 0, top: 0, width, height }),
    };
  }
}

function poseOver({ left, top, width, height }: Window): Pose {
  const [x, y] = [left + width / 2, -top - height / 2].map((pixels) => pixels * METRES_PER_PIXEL);
  return { ...IDENTITY, position: [x, y, INK_DEPTH] };
}
