import type { BenchPart } from './part.js';
import { classic } from './parts/classic.js';
import { logos } from './parts/logos.js';
import { recognition } from './parts/recognition.js';
import { scale } from './parts/scale.js';
import { speed } from './parts/speed.js';
import { swapping } from './parts/swapping.js';
import { unknown } from './parts/unknown.js';
import { unsupervised } from './parts/unsupervised.js';

/** By the names that `npm run bench` takes, in the order of the page. */
export const PARTS: ReadonlyMap<string, BenchPart> = new Map(
  Object.entries({ recognition, unknown, unsupervised, swapping, logos, speed, scale, classic }),
);
