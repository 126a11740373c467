import { GraphMemory, type LearnedObject } from '../../memory/graph-memory.js';
import { GraphObjectModel } from '../../memory/graph-object-model.js';
import { GraphLM } from '../graph-lm.js';
import { DeformableMatcher, LINE_SPACING } from './deformable-matcher.js';

/** A learning module for handwriting and other line drawings. It is fed by a stroke sensor module. */
export function deformableLM(id: string, objects: readonly LearnedObject[] = []): GraphLM {
  const options = { distance: LINE_SPACING, normalAngle: Math.PI };
  const memory = new GraphMemory((nodes) => new GraphObjectModel(options, nodes), objects);
  return new GraphLM({ id, memory, matcher: (known) => new DeformableMatcher(known) });
}
