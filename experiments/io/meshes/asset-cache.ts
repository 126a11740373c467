import type { ObjectAsset } from '../../../frameworks/simulator/object-asset.js';
import { loadObject } from './load-object.js';
import type { ObjectSource } from './object-source.js';

/** Loads meshes by name, and keeps those that were used last. */
export class AssetCache {
  readonly sources: readonly ObjectSource[];
  private readonly capacity: number;
  private readonly warn: (message: string) => void;
  private readonly loaded: Map<string, ObjectAsset> = new Map();

  constructor(sources: readonly ObjectSource[], capacity: number, warn: (message: string) => void) {
    this.sources = sources;
    this.capacity = capacity;
    this.warn = warn;
  }

  async load(name: string): Promise<ObjectAsset> {
    const asset = this.loaded.get(name) ?? (await loadObject(this.sourceOf(name), this.warn));
    this.loaded.delete(name);
    this.loaded.set(name, asset);
    const [oldest] = this.loaded.keys();
    if (this.loaded.size > this.capacity) this.loaded.delete(oldest);
    return asset;
  }

  /** For the simulator, which cannot wait: one that has been loaded for this episode. */
  readonly get = (name: string): ObjectAsset => {
    const asset = this.loaded.get(name);
    if (!asset) throw new RangeError(`The object "${name}" is not part of this episode.`);
    return asset;
  };

  sourceOf(name: string): ObjectSource {
    const source = this.sources.find((each) => each.name === name);
    if (!source) throw new RangeError(`This experiment has no object "${name}".`);
    return source;
  }
}
