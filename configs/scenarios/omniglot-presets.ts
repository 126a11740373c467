import type { Trait } from '../traits.js';

export const OMNIGLOT_PRESETS: Readonly<Record<string, readonly Trait[]>> = {};
