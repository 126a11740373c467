import { describe, expect, it } from 'vitest';
import { Random } from '../../../../frameworks/geometry/random.js';
import { range } from '../../../../frameworks/geometry/scalar.js';
import { InputError } from '../../../../frameworks/input/input-error.js';
import { LIMITS } from '../../../../frameworks/simulator/formats/mesh-files.js';
import { readObj } from '../../../../frameworks/simulator/formats/obj.js';
import { ObjectAsset } from '../../../../frameworks/simulator/object-asset.js';
import { SQUARE, SQUARE_MTL } from '../../../experiments/io/meshes/folders.js';
import { photograph } from '../shapes.js';

const IMAGE = { width: 1, height: 1, rgb: Uint8Array.of(1, 2, 3) };
const POINTS = 'v 0 0 0\nv 1 0 0\nv 0 1 0\n';

async function read(obj, mtl = SQUARE_MTL) {
  const contents = new Map([
    ['square.mtl', mtl],
    ['paint.png', ''],
  ]);
  const warnings = [];
  const { parts } = await readObj(
    { path: 'square.obj', bytes: Buffer.from(obj) },
    {
      open: (path) =>
        contents.has(path) ? { path, bytes: Buffer.from(contents.get(path)) } : undefined,
      decodeImage: () => IMAGE,
      warn: (message) => warnings.push(message),
    },
  );
  return { parts, warnings };
}

it('reads a textured quad', async () => {
  const part = {
    positions: Float32Array.of(0, 0, 0, 0.1, 0, 0, 0.1, 0.1, 0, 0, 0, 0, 0.1, 0.1, 0, 0, 0.1, 0),
    normals: Float32Array.from(range(6).flatMap(() => [0, 0, 1])),
    color: [1, 1, 1],
    texture: { image: IMAGE, uvs: Float32Array.of(0, 0, 1, 0, 1, 1, 0, 0, 1, 1, 0, 1) },
  };
  expect(await read(SQUARE)).toEqual({ parts: [part], warnings: [] });
});

describe('the same mesh', () => {
  it.each(
    Object.entries({
      'a byte-order mark': (text) => `\ufeff${text}`,
      'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
      'Windows-1252': (text) => Buffer.from(`# café\n${text}`, 'latin1'),
      CRLF: (text) => text.replaceAll('\n', '\r\n'),
      CR: (text) => text.replaceAll('\n', '\r'),
      'tabs and indents': (text) => text.replaceAll(' ', '\t ').replaceAll('\n', '\n  '),
      'no last newline': (text) => text.trimEnd(),
      'trailing comments': (text) =>
        text.replace(/^(v|f|Kd|mtllib|map_Kd|usemtl).*/gm, '$& # note'),
      'continued lines': (text) => text.replace(/^(v|f|Kd) (\S+) /gm, '$1 $2\\\n'),
      'a comment that ends in a backslash': (text) => `# C:\\scans\\\n${text}`,
      'negative indices': (text) =>
        text.replace(/(\d)\/\d\/1/g, (_, at) => `${at - 5}/${at - 5}/-1`),
      'faces before vertices': (text) => text.replace(/^(v[^]*)(usemtl[^]*)/m, '$2$1'),
      'lines, points and unknown statements': (text) =>
        `${text}l 1 2\np 1\ns off\ng\nfoo bar\nvp 1\n`,
      'exponents and weights': (text) => text.replace('v 0.1 0 0', 'v +1E-1 .0 0. 1.0'),
      'odd material names': (text) =>
        text.replace(/paint$/m, '__proto__').replace('other', 'Material #25'),
      'texture options': (text) => text.replace('map_Kd ', 'map_Kd -s 1 1 1 -clamp off -bm 0.5 '),
      'quoted paths': (text) => text.replace(/\w+\.(png|mtl)/, '"$&"'),
    }),
  )('is read with %s', async (_, rewrite) => {
    expect(await read(rewrite(SQUARE), rewrite(SQUARE_MTL))).toEqual(await read(SQUARE));
  });
});

it.each([1, -1])(
  'cuts a concave polygon within its outline, from any corner (winding %i)',
  async (winding) => {
    const outline = [
      [0, 0],
      [3, 0],
      [3, 3],
      [2, 3],
      [2, 1],
      [1, 1],
      [1, 3],
      [0, 3],
    ];
    const vertices = outline.map(([x, y]) => `v ${x} 5 ${winding * y}\n`).join('');
    for (const start of range(8)) {
      const [{ positions: p }] = (
        await read(
          `${vertices}f ${range(8)
            .map((at) => ((at + start) % 8) + 1)
            .join(' ')}`,
        )
      ).parts;
      const areas = range(p.length / 9)
        .map((triangle) => p.slice(9 * triangle))
        .map(
          ([ax, , az, bx, , bz, cx, , cz]) =>
            (winding * ((bx - ax) * (cz - az) - (cx - ax) * (bz - az))) / 2,
        );
      expect(areas.every((area) => area >= 0)).toBe(true);
      expect(areas.reduce((sum, area) => sum + area)).toBe(7);
    }
  },
);

describe('colours', () => {
  it('come from each material', async () => {
    const faces = ['a', 'b', 'a', 'c'].map((name) => `usemtl ${name}\nf 1 2 3\n`).join('');
    const { parts, warnings } = await read(
      `mtllib square.mtl\n${POINTS}${faces}`,
      'newmtl a\nKd 0.5\nnewmtl b\nKd 255 0 51',
    );
    expect(parts.map(({ color, positions }) => [color, positions.length / 9])).toEqual([
      [[0.5, 0.5, 0.5], 2],
      [[1, 0, 0.2], 1],
      [[0.8, 0.8, 0.8], 1],
    ]);
    expect(warnings).toEqual([expect.stringContaining('no material "c"')]);
  });

  it.each(['0.2 0.4 1', '51 102 255'])(
    'of vertices stay as the file has them: %s',
    async (color) => {
      const [{ vertexColors }] = (
        await read(`v 0 0 0\nv 1 0 0 ${color}\nv 0 1 0 ${color}\nf 1 2 3`)
      ).parts;
      expect([...vertexColors].map((channel) => Math.round(255 * channel))).toEqual([
        204, 204, 204, 51, 102, 255, 51, 102, 255,
      ]);
    },
  );

  it('follow the scale and offset of a texture', async () => {
    const [{ texture }] = (await read(SQUARE, 'newmtl paint\nmap_Kd -o 0.5 -s 2 3 1 paint.png'))
      .parts;
    expect([...texture.uvs.slice(0, 6)]).toEqual([0.5, 0, 2.5, 0, 2.5, 3]);
  });

  it('come from the only material if none is named', async () => {
    expect(await read(SQUARE.replace('usemtl paint', ''), 'newmtl x\nmap_Kd paint.png')).toEqual(
      await read(SQUARE),
    );
  });

  it('fall back to Kd, with a warning, where there are no texture coordinates', async () => {
    const { parts, warnings } = await read(SQUARE.replace(/^vt.*/gm, ''));
    expect(parts[0].color).toEqual([0.2, 0.4, 0.6]);
    expect(warnings).toEqual([expect.stringContaining('no texture coordinates')]);
  });
});

describe('bad files', () => {
  it.each([
    ['', 'square.obj has no faces'],
    [POINTS, 'square.obj has no faces'],
    [
      '\nv 0,5 0 0',
      'square.obj, line 2: "0,5" is not a usable number. Write decimals with a point.',
    ],
    ['v nan 0 0', 'line 1: "nan"'],
    ['v 1e99 0 0', 'line 1: "1e99"'],
    ['v 0x10 0 0', 'line 1: "0x10"'],
    ['v 1 2', 'line 1: a vertex needs three numbers'],
    [`${POINTS}f 1 2`, 'line 4: a face needs three corners'],
    [`${POINTS}f 1 2 4`, 'line 4: a face uses vertex 4, but the file has 3'],
    [`${POINTS}f 0 1 2`, 'line 4: a face uses vertex 0'],
    [`${POINTS}f -4 1 2`, 'line 4: a face uses vertex -4'],
    [`${POINTS}vt 0 0\nf 1/1 2/1 3/2`, 'line 5: a face uses texture coordinate 2'],
    [`${POINTS}f 1 2 3.5`, 'line 4: "3.5" is not a corner'],
  ])('%j is refused: %s', async (text, message) => {
    await expect(() => read(text)).rejects.toThrow(InputError);
    await expect(() => read(text)).rejects.toThrow(message);
  });

  it('are refused past the limits', async () => {
    await expect(() => read(POINTS + 'f 1 2 3\n'.repeat(LIMITS.triangles + 1))).rejects.toThrow(
      'triangles. Simplify',
    );
    await expect(() => read(`${POINTS}f${' 1'.repeat(LIMITS.polygonCorners + 1)}`)).rejects.toThrow(
      'corners',
    );
    await expect(() => read(SQUARE, 'newmtl a\n'.repeat(LIMITS.materials + 1))).rejects.toThrow(
      'materials',
    );
    await expect(() =>
      read(
        SQUARE +
          range(LIMITS.materials)
            .map((at) => `mtllib ${at}.mtl\n`)
            .join(''),
      ),
    ).rejects.toThrow('material files');
  });

  it('include an empty material file, which is only warned of', async () => {
    expect((await read(SQUARE, '')).warnings).toEqual([
      expect.stringContaining('square.mtl defines no'),
    ]);
  });

  it('name the line of a material file', async () => {
    await expect(() => read(SQUARE, 'newmtl paint\nKd red')).rejects.toThrow(
      'square.mtl, line 2: "red"',
    );
  });

  it('give an input error or a mesh that renders, however they are mutated', async () => {
    const random = new Random('mutations');
    const pieces = [
      '',
      '',
      ' ',
      '\n',
      '\\\n',
      '/',
      '-',
      '#',
      '0',
      '3',
      '9e9',
      '.',
      'nan',
      '\0',
      'é',
      'f 1 2 4 3\n',
      ' 1 1 1',
    ];
    const mutate = (text) => {
      const at = random.index(text.length);
      return text.slice(0, at) + random.pick(pieces) + text.slice(at + random.index(3));
    };
    let loaded = 0;
    for (let trial = 0; trial < 3000; trial++) {
      try {
        const asset = new ObjectAsset(await read(mutate(mutate(SQUARE)), mutate(SQUARE_MTL)));
        const { seen } = photograph(
          [{ asset }],
          { position: [0.01, 0, 0.1] },
          { width: 1, height: 1 },
        );
        expect([...asset.bounds.max, ...seen.color(0)].every(Number.isFinite)).toBe(true);
        loaded++;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
    expect(loaded).toBeGreaterThan(300);
  });
});
