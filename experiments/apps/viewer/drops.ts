import { preset } from '../../../configs/presets.js';
import { resolveConfig } from '../../../configs/resolve.js';
import type { Config } from '../../../configs/schema.js';
import { range } from '../../../frameworks/geometry/scalar.js';
import type { LearnedObject } from '../../../frameworks/memory/graph-memory.js';
import type { Model } from '../../../frameworks/memory/model-file.js';
import type { DroppedMesh } from './dropped-mesh.js';
import type { Recording } from './playlist.js';
import { singleAsset } from './drawable-assets.js';
import type { Send } from './recorder.js';
import { recordEpisode, recordTraining } from './recordings.js';

const ROTATIONS = 3;

/** Meshes that are dropped on the page. They are learned and shown as the demo's objects are. */
export class Drops {
  readonly recordings: Recording[] = [];
  private readonly config: Config = resolveConfig(preset('demo'), 'demo');
  /** By name, so that a dropped mesh takes the place of its namesake. */
  private readonly known: Map<string, LearnedObject>;

  constructor(known: readonly LearnedObject[]) {
    this.known = new Map(known.map((object) => [object.name, object]));
  }

  /** Adds its training and then some episodes, and returns the training. */
  add({ name, mesh, asset, notices }: DroppedMesh): Recording {
    const { config } = this;
    const assets = singleAsset(mesh, asset);
    const id = `dropped-${this.recordings.length / (1 + ROTATIONS)}`;
    const group = `Dropped: ${name}`;
    let learned: LearnedObject | undefined;
    const learn = async (send: Send): Promise<LearnedObject> => {
      learned = await recordTraining({ config, assets, model: this.model() }, name, send);
      this.known.set(name, learned);
      return learned;
    };
    const training = async (send: Send): Promise<void> => {
      for (const text of notices) await send({ kind: 'notice', text });
      await learn(send);
    };
    const episodes = range(ROTATIONS).map((episode): Recording => ({
      id: `${id}-${episode}`,
      group,
      label: `Recognise: ${name}, rotation ${episode + 1}`,
      play: async (send): Promise<void> => {
        // Whoever skips the training gets it unseen.
        this.known.set(name, learned ?? (await learn(() => send())));
        const spec = { episode, epoch: episode, name };
        await recordEpisode({ config, assets, model: this.model() }, [spec], send);
      },
    }));
    const first = { id, group, label: `Learn: ${name}`, play: training };
    this.recordings.push(first, ...episodes);
    return first;
  }

  private model(): Model {
    return { modules: [{ id: 'LM_0', objects: [...this.known.values()] }] };
  }
}
