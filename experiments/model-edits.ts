import { InputError } from '../frameworks/input/input-error.js';
import { suggest } from '../frameworks/input/suggest.js';
import type { Model } from '../frameworks/memory/model-file.js';
import type { ObjectSize } from '../loggers/results.js';

/** Each object once, with its nodes in all modules and channels. */
export function listObjects({ modules }: Model): ObjectSize[] {
  const nodes = new Map<string, number>();
  for (const { name, channels } of modules.flatMap(({ objects }) => objects)) {
    for (const { count } of channels.values()) nodes.set(name, (nodes.get(name) ?? 0) + count);
  }
  return [...nodes].map(([name, count]) => ({ name, nodes: count }));
}

/** Joins two models module by module. Where both know an object, the addition's is kept. */
export function withObjects(base: Model, addition: Model): Model {
  const all = [...base.modules, ...addition.modules];
  return {
    modules: [...new Set(all.map(({ id }) => id))].map((id) => {
      const objects = all.filter((module) => module.id === id).flatMap((module) => module.objects);
      return { id, objects: [...new Map(objects.map((object) => [object.name, object])).values()] };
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
