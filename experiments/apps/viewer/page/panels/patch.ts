import { distance, type Vec3 } from '../../../../../frameworks/geometry/vector.js';
import type { ModuleFrame, Patch } from '../../protocol.js';
import { bytesOf } from '../decode.js';
import { element, find, make } from '../dom.js';

const FAR: Vec3 = [28, 42, 92];
const NEAR: Vec3 = [190, 245, 235];

export function paintPatch(
  canvas: HTMLCanvasElement,
  patch: Patch | undefined,
  channel: 'color' | 'depth',
): void {
  const size = (canvas.width = canvas.height = patch?.size ?? 1);
  if (!patch) return;
  const pixels = new Uint8ClampedArray(bytesOf(patch.pixels).buffer);
  for (let at = 0; at < pixels.length; at += 4) {
    const nearness = pixels[at + 3] / 255;
    if (channel === 'depth')
      pixels.set(
        FAR.map((far, k) => far + nearness * (NEAR[k] - far)),
        at,
      );
    pixels[at + 3] = nearness > 0 ? 255 : 0;
  }
  canvas.getContext('2d')?.putImageData(new ImageData(pixels, size), 0, 0);
}

export function showPatch({ patch, sensor, location, goal }: ModuleFrame): void {
  paintPatch(find('#patch figure:nth-of-type(1) canvas', HTMLCanvasElement), patch, 'color');
  paintPatch(find('#patch figure:nth-of-type(2) canvas', HTMLCanvasElement), patch, 'depth');
  const millimetres = (metres: number): string => `${(1000 * metres).toFixed(0)}\u00a0mm`;
  const felt = location
    ? `${patch ? `${millimetres(patch.width)} across\n` : ''}${millimetres(distance(sensor.position, location))} away`
    : 'Empty space';
  const aim =
    goal &&
    `\n\nNext goal: a spot ${millimetres(distance(location ?? sensor.position, goal))} from here`;
  element('#patch p').replaceChildren(felt, make('span', 'aiming', aim ?? ''));
}
