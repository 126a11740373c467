import type { State } from '../cmp/state.js';
import type { Pose } from '../geometry/pose.js';
import type { Bounds } from '../geometry/vector.js';
import { GridObjectModel } from './grid-object-model.js';
import { listNodes, stateFromNode, tabulate, type NodeTable } from './node-table.js';
import type { ModelBuilder, ObjectModel } from './object-model.js';

/** Ties a model to the mesh file that it was learned from. Recognition never reads it. */
export interface MeshOrigin {
  /** `p_model = rotation · (scale · p_file) + position` */
  readonly meshToModel: Pose & { readonly scale: number };
  /** In the file's own axes and units. */
  readonly fileBounds: Bounds;
}

/** All that one learning module knows of one object. Plain data, never changed. */
export interface LearnedObject {
  readonly name: string;
  /** By the id of the module that sent the observations. */
  readonly channels: ReadonlyMap<string, NodeTable>;
  readonly origin?: MeshOrigin;
  /** For scoring a model learned without labels: what it was really learned from. */
  readonly labels?: readonly string[];
}

interface ChannelStates {
  readonly sender: string;
  readonly states: readonly State[];
  readonly weights?: ArrayLike<number>;
}

/** A learning module's objects, in the order that they were first learned. */
export class GraphMemory {
  private readonly byName: Map<string, LearnedObject>;
  private readonly build: ModelBuilder;

  constructor(
    build: ModelBuilder = (nodes): ObjectModel => new GridObjectModel({}, nodes),
    objects: readonly LearnedObject[] = [],
  ) {
    this.build = build;
    this.byName = new Map(objects.map((object) => [object.name, object]));
  }

  get objects(): LearnedObject[] {
    return [...this.byName.values()];
  }

  get(name: string): LearnedObject | undefined {
    return this.byName.get(name);
  }

  /**
   * Starts or extends an object's models. If any channel's model refuses, nothing changes.
   * @param observed its first channel is the main sensor's, whatever that was called before
   */
  learn(name: string, observed: ReadonlyMap<string, readonly State[]>, bodyToModel: Pose): void {
    this.extend(
      name,
      [...observed].map(([sender, states]) => ({ sender, states })),
      bodyToModel,
    );
  }

  /** Teaches one model all that another holds, and forgets the other. */
  merge(kept: string, absorbed: string, absorbedToKept: Pose): void {
    if (kept === absorbed) return;
    const observed = [...(this.byName.get(absorbed)?.channels ?? [])].map(([sender, nodes]) => ({
      sender,
      states: listNodes(nodes).map((node) => stateFromNode(node, sender)),
      weights: nodes.weights,
    }));
    this.extend(kept, observed, absorbedToKept);
    this.forget(absorbed);
  }

  /** Whether the object was known. */
  forget(name: string): boolean {
    return this.byName.delete(name);
  }

  private extend(name: string, observed: readonly ChannelStates[], toModel: Pose): void {
    const known = this.byName.get(name);
    const channels = new Map(known?.channels);
    observed.forEach(({ sender, states, weights }, place) => {
      const channel = place === 0 ? ([...channels.keys()].at(0) ?? sender) : sender;
      const model = this.build(channels.get(channel) ?? tabulate([]));
      channels.set(
        channel,
        model.extended(
          states.map((state) => state.transformed(toModel)),
          weights,
        ).nodes,
      );
    });
    if (channels.size > 0) this.byName.set(name, { ...known, name, channels });
  }
}
