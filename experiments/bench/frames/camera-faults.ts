import type { Random } from '../../../frameworks/geometry/random.js';
import { clamp, range } from '../../../frameworks/geometry/scalar.js';
import type { Frame } from '../../../frameworks/sensors/frame/frame.js';

/** Metres between a structured-light camera's depth levels, at a depth of 1 m. */
const DEPTH_STEP = 0.0029;
/** Metres of depth between one surface and another behind it. */
const OUTLINE_STEP = 0.02;

/** As a cheap camera would give it: in other light, with rippled, quantised depth, and holes. */
export function degrade(frame: Frame, random: Random): Frame {
  const { width, intrinsics } = frame;
  const exposure = Math.exp(random.uniform(-0.8, 0.4));
  const gains = range(3).map(() => exposure * Math.exp(random.normal(0.1)));
  const gamma = random.uniform(0.8, 1.4);
  const rgb = frame.rgb.map((level, at) =>
    clamp(255 * gains[at % 3] * (level / 180) ** gamma * (180 / 255) + random.normal(5), 0, 255),
  );
  const [ripple, blotch] = [smoothNoise(width / 100, random), smoothNoise(width / 40, random)];
  const depth = frame.depth.map((metres, pixel) => {
    const [x, y] = [pixel % width, Math.floor(pixel / width)];
    const step = Math.max(
      ...[2, -2, 2 * width, -2 * width].map((by) => Math.abs(frame.depth[pixel + by] - metres)),
    );
    const grazing = step > (2 * 4 * metres) / intrinsics.fx;
    if (metres === 0 || grazing || blotch(x, y) > 1.4) return 0;
    return 1 / (DEPTH_STEP * Math.round(1 / metres / DEPTH_STEP + 0.6 * ripple(x, y)));
  });
  return { ...frame, rgb, depth };
}

/**
 * What else sets a real frame apart from its meshes: shadows, glare and inks that have faded, colour
 * that sits beside its depth, and depth that is bent and has ragged outlines.
 * @param labels each pixel's object, which gets a colour cast of its own
 */
export function distort(frame: Frame, labels: Uint8Array, random: Random): Frame {
  return { ...frame, rgb: relight(frame, labels, random), depth: bendDepth(frame, random) };
}

function relight({ width, rgb }: Frame, labels: Uint8Array, random: Random): Uint8Array {
  const [shadow, glare] = [smoothNoise(width / 10, random), smoothNoise(width / 30, random)];
  const [shading, gloss] = [random.uniform(0.05, 0.3), random.uniform(0, 70)];
  const inks = range(256).map(() => ({
    saturation: random.uniform(0.6, 1.2),
    gains: range(3).map(() => Math.exp(random.normal(0.05))),
  }));
  const beside = Math.round(random.normal(2)) + width * Math.round(random.normal(2));
  const relit = new Uint8Array(rgb.length);
  for (let pixel = 0; pixel < labels.length; pixel++) {
    const [x, y] = [pixel % width, Math.floor(pixel / width)];
    const from = clamp(pixel + beside, 0, labels.length - 1);
    const { saturation, gains } = inks[labels[from]];
    const grey = (rgb[3 * from] + rgb[3 * from + 1] + rgb[3 * from + 2]) / 3;
    const light = Math.exp(shading * shadow(x, y));
    const white = gloss * Math.max(0, glare(x, y));
    for (let channel = 0; channel < 3; channel++) {
      const level = grey + saturation * (rgb[3 * from + channel] - grey);
      relit[3 * pixel + channel] = clamp(light * gains[channel] * level + white, 0, 255);
    }
  }
  return relit;
}

function bendDepth({ width, depth }: Frame, random: Random): Float32Array {
  const [bend, bumps] = [smoothNoise(width / 20, random), smoothNoise(width / 80, random)];
  const [right, down] = [smoothNoise(width / 100, random), smoothNoise(width / 100, random)];
  // Metres at a depth of 1 m; and pixels by which outlines wander, and swell or shrink.
  const [bent, bumpy] = [random.uniform(0, 0.004), random.uniform(0, 0.002)];
  const [ragged, swelling] = [random.uniform(0, 1.5), random.index(6) - 3];
  return depth.map((_, pixel) => {
    const [x, y] = [pixel % width, Math.floor(pixel / width)];
    const from = pixel + Math.round(ragged * right(x, y)) + width * Math.round(ragged * down(x, y));
    let metres = depth[from] || 0;
    for (const by of [1, -1, width, -width]) {
      const beside = depth[from + swelling * by];
      if (beside > 0 && Math.sign(swelling) * (metres - beside) > OUTLINE_STEP) metres = beside;
    }
    return metres * (1 + metres * (bent * bend(x, y) + bumpy * bumps(x, y)));
  });
}

/** As a person or a network draws one: a few pixels to one side, and a little too wide. */
export function roughMask(mask: Uint8Array, width: number, random: Random): Uint8Array {
  const beside = Math.round(random.normal(2)) + width * Math.round(random.normal(2));
  const wider = random.index(3);
  const ways = [0, wider, -wider, wider * width, -wider * width].map((way) => way + beside);
  return mask.map((_, pixel) => Number(ways.some((way) => mask[pixel + way] > 0)));
}

/** Gaussian values on a lattice of `spacing` pixels, blended between. */
function smoothNoise(spacing: number, random: Random): (x: number, y: number) => number {
  const values = range(128 * 128).map(() => random.normal());
  return (x, y) => {
    const [u, v] = [x / spacing, y / spacing];
    const at = (right: number, down: number): number =>
      values[((u + right) & 127) + 128 * ((v + down) & 127)];
    const across = (down: number): number => at(0, down) + (u % 1) * (at(1, down) - at(0, down));
    return across(0) + (v % 1) * (across(1) - across(0));
  };
}
