import type { LearnedObject } from '../../memory/graph-memory.js';
import type { NodeTable } from '../../memory/node-table.js';

/** Gives each object's view of its first channel, built once for as long as the object is unchanged. */
export function graphViews<View>(
  build: (name: string, nodes: NodeTable) => View,
): (objects: readonly LearnedObject[]) => View[] {
  const views = new WeakMap<LearnedObject, View>();
  return (objects) =>
    objects.map((object) => {
      const [nodes] = object.channels.values();
      const view = views.get(object) ?? build(object.name, nodes);
      views.set(object, view);
      return view;
    });
}
