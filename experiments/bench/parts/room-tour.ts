import { join } from 'node:path';
import { noise } from '../../../configs/traits.js';
import { meanAndRange } from '../figures.js';
import type { BenchPart, BenchTable } from '../part.js';
import { benchConfig, overSeeds } from '../trial.js';

const FIGURES = ['correct_percent', 'matching_steps_mean', 'rotation_error_median'] as const;

export const roomTour: BenchPart = {
  title: 'Room tour',
  method:
    "`room_tour` stands the ten distinct objects on a room's furniture, in three arrangements for each seed. The agent is told where each is, walks there and names it. `living_room.glb` is a headset's scan of a real room. Noise is that of the noisy presets.",
  async measure(context): Promise<BenchTable> {
    const scanned = { room: { path: join(context.data, 'scenes', 'rooms', 'living_room.glb') } };
    const rooms = Object.entries({
      Generated: {},
      '`living_room.glb`': scanned,
      '`living_room.glb`, with noise': { ...scanned, sensor: noise.sensor },
    });
    const configs = rooms.map(([, changes]) => benchConfig('room_tour', context, changes));
    const results = await overSeeds(configs, context);
    return {
      header: ['Room', 'Correct %', 'Matching steps', 'Median rotation error, degrees'],
      rows: rooms.map(([name], at) => [
        name,
        ...FIGURES.map((figure) =>
          meanAndRange(
            results[at].map(({ summary }) => summary[figure]),
            1,
          ),
        ),
      ]),
    };
  },
};
