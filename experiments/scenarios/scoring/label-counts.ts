import type { MemoryUpdate } from '../../../frameworks/learning/learning-module.js';
import type { LearnedModule } from '../../../frameworks/memory/model-file.js';

/** Which objects each model was really learned from. The modules are never told. */
export class LabelCounts {
  private readonly byModule: Map<string, Map<string, readonly string[]>> = new Map();

  /** @param before the module as it was before the update */
  note(before: LearnedModule, { object, merged }: MemoryUpdate, truth: string): void {
    const known = this.labelled(before).objects.filter(
      ({ name }) => name === object || merged.includes(name),
    );
    const entries = this.byModule.get(before.id) ?? new Map<string, readonly string[]>();
    for (const name of merged) entries.delete(name);
    entries.set(object, [
      ...new Set([...known.flatMap(({ name, labels }) => labels ?? [name]), truth]),
    ]);
    this.byModule.set(before.id, entries);
  }

  labelled(module: LearnedModule): LearnedModule {
    const entries = this.byModule.get(module.id);
    if (!entries) return module;
    return {
      ...module,
      objects: module.objects.map((object) => ({
        ...object,
        labels: entries.get(object.name) ?? object.labels,
      })),
    };
  }
}
