import { OBJECT_ID, overlap } from '../../cmp/object-id.js';
import type { State } from '../../cmp/state.js';
import { PointHash } from '../../geometry/point-hash.js';
import { transformPoint, type Pose } from '../../geometry/pose.js';
import {
  conjugate,
  fromMatrix,
  multiply,
  rotate,
  rotationBetween,
  type Quaternion,
} from '../../geometry/rotation.js';
import { best, range } from '../../geometry/scalar.js';
import { cross, distance, subtract, type Vec3 } from '../../geometry/vector.js';
import type { LearnedObject } from '../../memory/graph-memory.js';
import {
  listNodes,
  nodeFromState,
  type ModelNode,
  type NodeTable,
} from '../../memory/node-table.js';
import type { SurfaceIndex } from '../../registration/surface-index.js';
import { Hypotheses } from '../../registration/hypotheses.js';

/** Nats lost where a lower module names a wholly different object than the model has there. */
const WRONG_PART_COST = 20;
/** Nats lost where it names the right one, turned by more than `SAME_TURN` radians. */
const WRONG_TURN_COST = 4;
const SAME_TURN = 0.6;
/** The share of nearby nodes that must agree, as the lower module misnamed some while it taught. */
const AGREEING_SHARE = 0.35;
const PROPOSALS_PER_OBJECT = 16;

/** A lower module's output, or a node learned from it. */
interface Part {
  readonly location: Vec3;
  readonly objectId: readonly number[];
  /** From the frame that it is in to the part's own; absent if the part is symmetric. */
  readonly rotation?: Quaternion;
}

interface NamedPart extends Pick<State, 'confidence'> {
  readonly channel: string;
  readonly part: Part;
}

interface PartMap {
  readonly parts: readonly Part[];
  /** One for each object that is named. */
  readonly kinds: readonly Part[];
  readonly places: PointHash;
}

const maps = new WeakMap<NodeTable, PartMap>();

function partOf({ location, normal, direction, poseFullyDefined, features }: ModelNode): Part {
  const rotation = poseFullyDefined
    ? fromMatrix([...normal, ...direction, ...cross(normal, direction)])
    : undefined;
  return { location, rotation, objectId: features.get(OBJECT_ID) ?? [] };
}

const namesParts = (nodes: NodeTable): boolean => nodes.features.has(OBJECT_ID);

const likeness = (a: Part, b: Part): number =>
  overlap(a.objectId, b.objectId) / Math.max(1, a.objectId.length);

/** The objects that lower modules have named, and what they say against a hypothesis. */
export class PartEvidence {
  /** Whether any model has parts that a lower module named. */
  readonly expected: boolean;
  private readonly objects: readonly LearnedObject[];
  private readonly indexes: readonly SurfaceIndex[];
  private readonly named: NamedPart[] = [];

  constructor(objects: readonly LearnedObject[], indexes: readonly SurfaceIndex[]) {
    this.objects = objects;
    this.indexes = indexes;
    this.expected = objects.some(({ channels }) => [...channels.values()].some(namesParts));
  }

  get count(): number {
    return this.named.length;
  }

  add(state: State): void {
    const { senderId: channel, confidence } = state;
    this.named.push({ channel, confidence, part: partOf(nodeFromState(state)) });
  }

  /** The objects whose models have the part that was last named. */
  holders(): number[] {
    const last = this.named.at(-1);
    if (!last) return [];
    return range(this.objects.length).filter((object) =>
      this.mapOf(object, last.channel)?.kinds.some((kind) => likeness(last.part, kind) === 1),
    );
  }

  /** From the outputs numbered `first` and later. Each counts by its confidence. Never positive. */
  evidence(hypotheses: Hypotheses, hypothesis: number, first: number): number {
    if (first >= this.named.length) return 0;
    const pose = hypotheses.bodyToModel(hypothesis);
    const object = hypotheses.objects[hypothesis];
    return this.named
      .slice(first)
      .reduce(
        (sum, { channel, confidence, part }) =>
          sum - confidence * this.cost(object, pose, channel, part),
        0,
      );
  }

  /** What each other hypothesis would lose if the lower modules said, at a place, what `source` expects. */
  disagreement(hypotheses: Hypotheses, source: number, other: number, location: Vec3): number {
    const last = this.named.at(-1);
    if (!last) return 0;
    const place = transformPoint(hypotheses.bodyToModel(source), location);
    const near = this.near(hypotheses.objects[source], last.channel, place);
    const expected = best(near, (part) => -distance(part.location, place));
    if (!expected) return 0;
    return this.cost(hypotheses.objects[other], hypotheses.bodyToModel(other), last.channel, {
      location,
      objectId: expected.objectId,
    });
  }

  /** A part's pose fixes the pose of each object that has it, up to where on the part the sensor is. */
  propose(): Hypotheses {
    const latest = new Map(
      this.named
        .filter(({ part }) => part.rotation)
        .map((each) => [each.part.objectId.join(), each]),
    );
    const proposals = new Hypotheses(PROPOSALS_PER_OBJECT * this.objects.length * latest.size);
    for (const { channel, part } of latest.values()) {
      this.objects.forEach((_, object) => {
        const twins =
          this.mapOf(object, channel)?.parts.filter(
            (node) => node.rotation && likeness(part, node) === 1,
          ) ?? [];
        for (let k = 0; k < Math.min(twins.length, PROPOSALS_PER_OBJECT); k++) {
          const node = twins[Math.floor(k * Math.max(1, twins.length / PROPOSALS_PER_OBJECT))];
          if (!node.rotation || !part.rotation) continue;
          const rotation = multiply(conjugate(node.rotation), part.rotation);
          proposals.add(object, {
            rotation,
            position: subtract(node.location, rotate(rotation, part.location)),
          });
        }
      });
    }
    return proposals;
  }

  /** Where the model has no record of the channel, it disagrees only if it has that part nowhere. */
  private cost(object: number, bodyToModel: Pose, channel: string, part: Part): number {
    const turned = part.rotation && multiply(part.rotation, conjugate(bodyToModel.rotation));
    const costs = this.near(object, channel, transformPoint(bodyToModel, part.location)).map(
      (node) => {
        const misturned =
          turned && node.rotation && rotationBetween(turned, node.rotation) > SAME_TURN;
        return Math.max(
          WRONG_PART_COST * (1 - likeness(part, node)),
          misturned ? WRONG_TURN_COST : 0,
        );
      },
    );
    if (costs.length > 0)
      return costs.sort((a, b) => a - b)[Math.floor(AGREEING_SHARE * costs.length)];
    const kinds = this.mapOf(object, channel)?.kinds ?? [part];
    return WRONG_PART_COST * (1 - Math.max(...kinds.map((kind) => likeness(part, kind))));
  }

  private near(object: number, channel: string, place: Vec3): Part[] {
    const map = this.mapOf(object, channel);
    return map?.places.near(place).map((id) => map.parts[id]) ?? [];
  }

  private mapOf(object: number, channel: string): PartMap | undefined {
    const nodes = this.objects[object].channels.get(channel);
    if (!nodes || maps.has(nodes)) return nodes && maps.get(nodes);
    const { spacing, locationError } = this.indexes[object];
    const parts = listNodes(nodes).map(partOf);
    const map = {
      parts,
      kinds: [...new Map(parts.map((part) => [part.objectId.join(), part])).values()],
      places: new PointHash(Math.max(1.5 * spacing, 2.5 * locationError)),
    };
    for (const { location } of map.parts) map.places.add(location);
    maps.set(nodes, map);
    return map;
  }
}
