import type { State } from '../cmp/state.js';
import type { Pose } from '../geometry/pose.js';
import type { Bounds } from '../geometry/vector.js';
import { tabulate, type NodeTable } from './node-table.js';
import type { ModelBuilder } from './object-model.js';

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
}

/** A learning module's objects, in the order that they were first learned. */
export class GraphMemory {
  private readonly byName: Map<string, LearnedObject>;
  private readonly build: ModelBuilder;

  constructor(build: ModelBuilder, objects: readonly LearnedObject[] = []) {
    this.build = build;
    this.byName = new Map(objects.map((object) => [object.name, object]));
  }

  get objects(): LearnedObject[] {
    return [...this.byName.values()];
  }

  get(name: string): LearnedObject | undefined {
    return this.byName.get(name);
  }

  /** Starts or extends an object's models. If any channel's model refuses, nothing changes. */
  learn(name: string, observed: ReadonlyMap<string, readonly State[]>, bodyToModel: Pose): void {
    const known = this.byName.get(name);
    const channels = new Map(known?.channels);
    for (const [channel, states] of observed) {
      const model = this.build(channels.get(channel) ?? tabulate([]));
      channels.set(channel, model.extended(states.map((s) => s.transformed(bodyToModel))).nodes);
    }
    if (channels.size > 0) this.byName.set(name, { ...known, name, channels });
  }

  /** Whether the object was known. */
  forget(name: string): boolean {
    return this.byName.delete(name);
  }
}
