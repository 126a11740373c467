import { preset } from '../../../configs/presets.js';
import { resolveConfig } from '../../../configs/resolve.js';
import type { Config } from '../../../configs/schema.js';
import { range } from '../../../frameworks/geometry/scalar.js';
import type { LearnedObject } from '../../../frameworks/memory/graph-memory.js';
import type { Model } from '../../../frameworks/memory/model-file.js';
import type { DroppedMesh } from './dropped-mesh.js';
import type { Show } from './playlist.js';
import { singleProp } from './props.js';
import type { Send } from './recorder.js';
import { showEpisode, showLesson } from './shows.js';

const ROTATIONS = 3;

/** Meshes that are dropped on the page. They are learned and shown as the demo's objects are. */
export class Drops {
  readonly shows: Show[] = [];
  private readonly config: Config = resolveConfig(preset('demo'), 'demo');
  /** By name, so that a dropped mesh takes the place of its namesake. */
  private readonly known: Map<string, LearnedObject>;

  constructor(known: readonly LearnedObject[]) {
    this.known = new Map(known.map((object) => [object.name, object]));
  }

  /** Adds a lesson and then some episodes, and returns the lesson. */
  add({ name, mesh, asset, notices }: DroppedMesh): Show {
    const { config } = this;
    const props = singleProp(mesh, asset);
    const id = `dropped-${this.shows.length / (1 + ROTATIONS)}`;
    const group = `Dropped: ${name}`;
    let learned: LearnedObject | undefined;
    const learn = async (send: Send): Promise<LearnedObject> => {
      learned = await showLesson({ config, props, model: this.model() }, name, send);
      this.known.set(name, learned);
      return learned;
    };
    const lesson = async (send: Send): Promise<void> => {
      for (const text of notices) await send({ kind: 'notice', text });
      await learn(send);
    };
    const episodes = range(ROTATIONS).map((episode): Show => ({
      id: `${id}-${episode}`,
      group,
      label: `Recognise: ${name}, rotation ${episode + 1}`,
      play: async (send): Promise<void> => {
        // Whoever skips the lesson gets it unseen.
        this.known.set(name, learned ?? (await learn(() => send())));
        const order = { episode, epoch: episode, name };
        await showEpisode({ config, props, model: this.model() }, [order], send);
      },
    }));
    const first = { id, group, label: `Learn: ${name}`, play: lesson };
    this.shows.push(first, ...episodes);
    return first;
  }

  private model(): Model {
    return { modules: [{ id: 'LM_0', objects: [...this.known.values()] }] };
  }
}
