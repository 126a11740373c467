import type { Trait } from '../traits.js';

export const FRAME_PRESETS: Readonly<Record<string, readonly Trait[]>> = {};
