import { InputError } from '../input/input-error.js';
import { suggest } from '../input/suggest.js';
import type { LearnedObject } from './graph-memory.js';
import type { Model } from './model-file.js';

export interface ObjectSize {
  readonly name: string;
  readonly nodes: number;
}

export function countNodes(object: LearnedObject | undefined): number {
  return [...(object?.channels.values() ?? [])].reduce((sum, { count }) => sum + count, 0);
}

/** Each object once, with its nodes in all modules and channels. */
export function listObjects({ modules }: Model): ObjectSize[] {
  const nodes = new Map<string, number>();
  for (const object of modules.flatMap(({ objects }) => objects)) {
    nodes.set(object.name, (nodes.get(object.name) ?? 0) + countNodes(object));
  }
  return [...nodes].map(([name, count]) => ({ name, nodes: count }));
}

/** Joins two models module by module. Where both know an object, the addition's is kept. */
export function withObjects(base: Model, addition: Model): Model {
  const all = [...base.modules, ...addition.modules];
  return {
    modules: [...new Set(all.map(({ id }) => id))].map((id) => {
      const entries = all.filter((module) => module.id === id);
      const byName = new Map(
        entries.flatMap(({ objects }) => objects).map((object) => [object.name, object]),
      );
      return {
        id,
        objects: [...byName.values()],
        state: entries.findLast(({ state }) => state !== undefined)?.state,
      };
    }),
  };
}

/** @param where names the model in errors */
export function withoutObjects(model: Model, names: readonly string[], where: string): Model {
  const known = listObjects(model).map(({ name }) => name);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new InputError(
      `${where} has no object "${unknown}" to forget. ${suggest(unknown, known)}`,
    );
  return {
    modules: model.modules.map((module) => ({
      ...module,
      objects: module.objects.filter(({ name }) => !names.includes(name)),
    })),
  };
}
