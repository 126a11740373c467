import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { PNG } from 'pngjs';

const SIDE = 105;
const arc = (from, to) =>
  Array.from({ length: 25 }, (_, at) => from + ((to - from) * at) / 24).map((angle) => [
    52 + 28 * Math.cos(angle),
    52 - 28 * Math.sin(angle),
  ]);

/** Strokes, as columns and rows. */
// prettier-ignore
export const LETTERS = {
  L: [[[35, 22], [35, 80], [72, 80]]],
  T: [[[25, 24], [80, 24]], [[52, 24], [52, 82]]],
  E: [[[72, 22], [35, 22], [35, 80], [72, 80]], [[35, 51], [66, 51]]],
  F: [[[72, 22], [35, 22], [35, 80]], [[35, 51], [66, 51]]],
  O: [arc(0, 2 * Math.PI)],
  C: [arc(0.9, 2 * Math.PI - 0.9)],
};

/** The same strokes with a point every pixel or so, each moved by `move`. */
export function written(strokes, move = (point) => point) {
  return strokes.map((stroke) =>
    stroke.flatMap(([x, y], at) => {
      const [toX, toY] = stroke[at + 1] ?? [x, y];
      const steps = Math.max(1, Math.ceil(Math.hypot(toX - x, toY - y)));
      return Array.from({ length: steps }, (_, step) =>
        move([x + ((toX - x) * step) / steps, y + ((toY - y) * step) / steps]),
      );
    }),
  );
}

export function drawn(strokes) {
  const ink = new Uint8Array(SIDE * SIDE);
  for (const [x, y] of strokes.flat()) {
    for (const down of [-1, 0, 1])
      for (const across of [-1, 0, 1])
        ink[SIDE * (Math.floor(y) + down) + Math.floor(x) + across] = 1;
  }
  return { width: SIDE, height: SIDE, ink, strokes };
}

const strokeFile = (strokes) =>
  `START\n${strokes.map((stroke) => `${stroke.map(([x, y], at) => `${x},${-y},${at}\n`).join('')}BREAK\n`).join('')}`;

export function imageFile(strokes) {
  const png = new PNG({ width: SIDE, height: SIDE });
  drawn(strokes).ink.forEach((ink, pixel) =>
    png.data.writeUInt32BE(ink ? 0xff : 0xffffffff, 4 * pixel),
  );
  return PNG.sync.write(png);
}

/** Omniglot's layout: two drawings of L, T and E in each alphabet, the second smaller and slanted. */
export function dataSet(alphabets) {
  const files = {};
  const hands = [undefined, ([x, y]) => [20 + 0.7 * x - 0.15 * y, 10 + 0.8 * y]];
  for (const alphabet of alphabets) {
    [LETTERS.L, LETTERS.T, LETTERS.E].forEach((letter, at) => {
      hands.forEach((hand, drawing) => {
        const name = `${alphabet}/character0${at + 1}/000${at}_0${drawing + 1}`;
        files[`images_background/${name}.png`] = imageFile(written(letter, hand));
        files[`strokes_background/${name}.txt`] = Buffer.from(strokeFile(written(letter, hand)));
      });
    });
  }
  return files;
}

export function saveAll(folder, files) {
  for (const [name, bytes] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), bytes);
  }
  return folder;
}
