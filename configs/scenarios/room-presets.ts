import type { Trait } from '../traits.js';

export const ROOM_PRESETS: Readonly<Record<string, readonly Trait[]>> = {};
