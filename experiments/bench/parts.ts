import type { BenchPart } from './part.js';
import { classic } from './parts/classic.js';
import { logos } from './parts/logos.js';
import { longRuns } from './parts/long-runs.js';
import { navigation } from './parts/navigation.js';
import { omniglot } from './parts/omniglot.js';
import { otherModules } from './parts/other-modules.js';
import { queue } from './parts/queue.js';
import { realFrames } from './parts/real-frames.js';
import { recognition } from './parts/recognition.js';
import { robot } from './parts/robot.js';
import { roomTour } from './parts/room-tour.js';
import { scale } from './parts/scale.js';
import { speed } from './parts/speed.js';
import { swapping } from './parts/swapping.js';
import { unknown } from './parts/unknown.js';
import { unsupervised } from './parts/unsupervised.js';

/** By the names that `npm run bench` takes, in the order of the page. */
export const PARTS: ReadonlyMap<string, BenchPart> = new Map(
  Object.entries({
    recognition,
    unknown,
    unsupervised,
    swapping,
    logos,
    speed,
    scale,
    classic,
    'long-runs': longRuns,
    queue,
    'other-modules': otherModules,
    'real-frames': realFrames,
    omniglot,
    robot,
    navigation,
    'room-tour': roomTour,
  }),
);
