import type { Trait } from '../traits.js';

export const ROBOT_PRESETS: Readonly<Record<string, readonly Trait[]>> = {};
