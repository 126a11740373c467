import { distant, distinct, type Trait } from '../traits.js';

const inRoom: Trait = {
  description: 'on the furniture of a room, in 3 arrangements',
  room: {},
  episodes: { epochs: 3 },
  learning: { world: 'cluttered' },
};

export const ROOM_PRESETS: Readonly<Record<string, readonly Trait[]>> = {
  room_tour: [distinct, inRoom, distant],
};
