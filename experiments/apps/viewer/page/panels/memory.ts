import { invert, transformPoint } from '../../../../../frameworks/geometry/pose.js';
import { fromEuler, multiply, rotate } from '../../../../../frameworks/geometry/rotation.js';
import { range } from '../../../../../frameworks/geometry/scalar.js';
import {
  boundsOf,
  centerOf,
  subtract,
  vectorAt,
  type Vec3,
} from '../../../../../frameworks/geometry/vector.js';
import { plural } from '../../../../../loggers/tables.js';
import { brighten, type PointCloud } from '../decode.js';
import { element, make, tinted } from '../dom.js';
import type { Moment, RankedModel } from '../timeline.js';

const MAX_TILES = 6;
/** Pixels along a tile's side. */
const SIZE = 280;
const VIEW = multiply(fromEuler([20, 0, 0]), fromEuler([0, -25, 0]));

interface Thumbnail {
  readonly image: HTMLCanvasElement;
  /** From the model's frame to the image's pixels, and nearness. */
  readonly project: (point: Vec3) => Vec3;
}

const thumbnails = new WeakMap<PointCloud, Thumbnail>();

/** The likeliest models, each with the places on it where a hypothesis has the sensor. */
export function showMemory(moment: Moment, ranking: readonly RankedModel[]): void {
  const { timeline, at, module } = moment;
  const drawable = ranking.filter(({ model }) => timeline.clouds.has(model)).slice(0, MAX_TILES);
  const { leader } = timeline.frames[at].modules[module];
  // Tiles keep their order while they stay.
  const tiles = drawable
    .toSorted((a, b) => a.model - b.model)
    .map(({ model, poses }) => {
      const caption = make(
        'figcaption',
        '',
        make('span', 'swatch'),
        make('span', 'name', timeline.header.models[model]),
        make('span', '', leader ? String(poses) : ''),
      );
      const state = model === leader?.model ? 'leader' : leader && poses === 0 ? 'out' : '';
      return tinted(make('figure', state, tile(moment, model), caption), timeline.colorOf(model));
    });
  const count = plural(ranking.length, 'object');
  element('#memory > div').replaceChildren(...tiles);
  element('#memory h2 span').textContent =
    `${tiles.length < ranking.length ? `The likeliest of ${count}` : count}. ` +
    'Each dot is a hypothesis: where on the object the sensor might be.';
}

function tile({ timeline, at, module }: Moment, model: number): HTMLCanvasElement {
  const canvas = Object.assign(make('canvas', ''), { width: SIZE, height: SIZE });
  const [pen, cloud] = [canvas.getContext('2d'), timeline.clouds.get(model)];
  if (!pen || !cloud) return canvas;
  const thumbnail = thumbnails.get(cloud) ?? drawThumbnail(cloud);
  thumbnails.set(cloud, thumbnail);
  pen.drawImage(thumbnail.image, 0, 0);
  const history = timeline.frames.slice(0, at + 1).map(({ modules }) => modules[module]);
  const felt = history.findLast(({ location }) => location)?.location;
  if (!felt) return canvas;
  const { hypotheses } = history[at];
  Object.assign(pen, { fillStyle: timeline.colorOf(model), lineWidth: 2.5 });
  for (const hypothesis of hypotheses.filter((each) => each.model === model).reverse()) {
    const [x, y] = thumbnail.project(transformPoint(invert(hypothesis), felt));
    const leading = hypothesis === hypotheses[0];
    pen.strokeStyle = leading ? '#fff' : '#0a0e16';
    pen.beginPath();
    pen.arc(x, y, leading ? 10 : 7, 0, 2 * Math.PI);
    pen.fill();
    pen.stroke();
  }
  return canvas;
}

function drawThumbnail({ positions, colors }: PointCloud): Thumbnail {
  const turned = range(positions.length / 3).map((node) =>
    rotate(VIEW, vectorAt(positions, 3 * node)),
  );
  const bounds = boundsOf(turned.flat());
  const zoom = (0.86 * SIZE) / Math.max(...subtract(bounds.max, bounds.min).slice(0, 2), 1e-6);
  const toPixels = (point: Vec3): Vec3 => {
    const [x, y, z] = subtract(point, centerOf(bounds));
    return [SIZE / 2 + zoom * x, SIZE / 2 - zoom * y, z / (bounds.max[2] - bounds.min[2] || 1)];
  };
  const image = Object.assign(make('canvas', ''), { width: SIZE, height: SIZE });
  const pen = image.getContext('2d');
  for (const node of range(turned.length).sort((a, b) => turned[a][2] - turned[b][2])) {
    const [x, y, nearness] = toPixels(turned[node]);
    const shade = vectorAt(colors, 3 * node).map((byte) => brighten(byte) * (0.8 + 0.7 * nearness));
    Object.assign(pen ?? {}, { fillStyle: `rgb(${shade.join(' ')})` });
    pen?.fillRect(x - 2.2, y - 2.2, 4.4, 4.4);
  }
  return { image, project: (point) => toPixels(rotate(VIEW, point)) };
}
