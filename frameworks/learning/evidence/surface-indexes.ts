import type { LearnedObject } from '../../memory/graph-memory.js';
import { buildSurfaceIndex, type SurfaceIndex } from '../../memory/surface-index.js';
import type { SensingErrors } from '../../memory/surfels.js';

/** Indexes already built for one set of sensing errors. Plain data that threads can share. */
export type IndexCache = Map<LearnedObject, SurfaceIndex>;

/** Each object's index, from its first channel. The cache is left holding exactly these. */
export function indexObjects(
  objects: readonly LearnedObject[],
  errors: SensingErrors,
  cache: IndexCache,
): SurfaceIndex[] {
  const indexes = objects.map((object) => {
    const [nodes] = object.channels.values();
    return cache.get(object) ?? buildSurfaceIndex(object.name, nodes, errors);
  });
  cache.clear();
  objects.forEach((object, at) => cache.set(object, indexes[at]));
  return indexes;
}
