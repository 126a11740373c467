/**
 * The objects that need no files. This module stays apart so that naming them does not load three.
 */
export const GENERATED_OBJECTS = ['mug', 'cup', 'can', 'box', 'ball', 'bottle'] as const;

export type GeneratedName = (typeof GENERATED_OBJECTS)[number];
