import { Document, NodeIO } from '@gltf-transform/core';
import { EXTMeshoptCompression, KHRDracoMeshCompression } from '@gltf-transform/extensions';
import draco from 'draco3dgltf';
import { MeshoptEncoder } from 'meshoptimizer';
import { PNG } from 'pngjs';
import { describe, expect, it } from 'vitest';
import { basisTranscoder } from '../../../../experiments/io/meshes/decompressors.js';
import { range } from '../../../../frameworks/geometry/scalar.js';
import { countTriangles, meshBounds } from '../../../../frameworks/simulator/mesh.js';
import { colorNear, decode, expectUsable, SAVED_AS } from './in-memory.js';
import {
  expectRefusal,
  expectResultsOrInputErrors,
  mutateBytes,
} from '../../../support/mutation.js';

const [RED, GREEN, BLUE, YELLOW] = [
  [255, 0, 0],
  [0, 255, 0],
  [0, 0, 255],
  [255, 255, 0],
];
/** In reading order, as an image's quarters. */
const QUARTERS = [RED, GREEN, BLUE, YELLOW];
const PICTURE = PNG.sync.write({
  width: 8,
  height: 8,
  data: Buffer.from(range(64).flatMap((at) => [...QUARTERS[2 * (at >> 5) + ((at & 7) >> 2)], 255])),
});
/** The same picture, as the basisu encoder writes it. */
const COMPRESSED = Object.entries({
  'KTX2 with ETC1S':
    'q0tUWCAyMLsNChoKAAAAAAEAAAAIAAAACAAAAAAAAAAAAAAAAQAAAAEAAAABAAAAaAAAACwAAACUAAAAJAAAALgAAAAAAAAAiQAAAAAAAABBAQAAAAAAAAIAAAAAAAAAAAAAAAAAAAAsAAAAAAAAAAIAKACjAQIAAwMAAAAAAAAAAAAAAAA/AAAAAAAAAAAA/////x8AAABLVFh3cml0ZXIAQmFzaXMgVW5pdmVyc2FsIDEuMTUAAAQAAgArAAAACQAAAC0AAAAAAAAAAAAAAAAAAAACAAAAAAAAAAAAAAAgwEQAAAAAAADiRAQwEQAAAAAAgCQgAEwACAAAAAAgBgATAAAAAAAACIgkVFVVVa2qqqoCAMFEAAAAAAAA8l+NAJgBAAAAAABAwggwIUAAAAAABJFTCgAmAAAAAAAAEEAAhAE=',
  'KTX2 with UASTC and Zstandard':
    'q0tUWCAyMLsNChoKAAAAAAEAAAAIAAAACAAAAAAAAAAAAAAAAQAAAAEAAAACAAAAaAAAACwAAACUAAAAJAAAAAAAAAAAAAAAAAAAAAAAAAC4AAAAAAAAADAAAAAAAAAAQAAAAAAAAAAsAAAAAAAAAAIAKACmAQIAAwMAAAAAAAAAAAAAAAB/AAAAAAAAAAAA/////x8AAABLVFh3cml0ZXIAQmFzaXMgVW5pdmVyc2FsIDEuMTUAACi1L/0gQD0BANj3HwDgH3oAF+Af4B8CDwDg/x8C4AH3/x/gH3wEAEPtAoiZuU0BjA==',
  Basis:
    'c0ITAE0A8Pl6AAAAbnkBAAABAAAAEQAAAAAAAAAAAAAAAAAAAAAABABkAAAAKwAAAgCPAAAACQAAmAAAAC0AAABNAAAAAAAAAAAAAAAAAAAAAAgACAACAAIAxQAAAAIAAAAPgyDARAAAAAAAAOJEBDARAAAAAACAJCAATAAIAAAAACAGABMAAAAAAAAIiCRUVVVVraqqqgIAwUQAAAAAAADyX40AmAEAAAAAAEDCCDAhQAAAAAAEkVMKACYAAAAAAAAQQACEAQ==',
  'Basis from the bottom row up':
    'c0ITAE0AZpp6AAAAzLMBAAABAAAAEwAAAAAAAAAAAAAAAAAAAAAABABkAAAAKwAAAgCPAAAACQAAmAAAAC0AAABNAAAAAAAAAAAAAAAAAAAAAAgACAACAAIAxQAAAAIAAAC5JyDARAAAAAAAAOJEBDARAAAAAACAJCAATAAAAAAAACAEABMAAAAAAAAI5mRUVVVVraqqqgIAwUQAAAAAAADyX00AmAAAAAAAAEAYASYECAAAAIAgckoBwAQAAAAAAAACCADUAw==',
}).map(([name, text]) => [name, Buffer.from(text, 'base64')]);

const POSITIONS = Float32Array.of(0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0);
const UVS = Float32Array.of(0, 1, 1, 1, 1, 0, 0, 0);
const INDICES = Uint32Array.of(0, 1, 2, 0, 2, 3);
const DATA = Buffer.concat([POSITIONS, UVS, INDICES].map(({ buffer }) => Buffer.from(buffer)));

/** A unit square that shows the picture upright. `edit` changes its JSON. */
function square(edit) {
  const gltf = {
    asset: { version: '2.0' },
    scenes: [{ nodes: [0] }],
    nodes: [{ mesh: 0 }],
    meshes: [
      { primitives: [{ attributes: { POSITION: 0, TEXCOORD_0: 1 }, indices: 2, material: 0 }] },
    ],
    materials: [{ pbrMetallicRoughness: { baseColorTexture: { index: 0 } } }],
    textures: [{ source: 0 }],
    images: [{ uri: 'caf%C3%A9%20paint.png' }],
    accessors: [
      { bufferView: 0, componentType: 5126, type: 'VEC3', count: 4 },
      { bufferView: 0, byteOffset: 48, componentType: 5126, type: 'VEC2', count: 4 },
      { bufferView: 0, byteOffset: 80, componentType: 5125, type: 'SCALAR', count: 6 },
    ],
    bufferViews: [{ buffer: 0, byteLength: DATA.length }],
    buffers: [{ uri: 'square.bin', byteLength: DATA.length }],
  };
  edit?.(gltf);
  return {
    'Square.GLTF': JSON.stringify(gltf, null, 1),
    'square.bin': DATA,
    'café paint.png': PICTURE,
  };
}

const read = (edit) => decode(square(edit));
const surfaceOf = (gltf) => gltf.meshes[0].primitives[0];
const quartersOf = (mesh) =>
  [
    [0.25, 0.75],
    [0.75, 0.75],
    [0.25, 0.25],
    [0.75, 0.25],
  ].map((xy) => colorNear(mesh, [...xy, 0]));
const transformed =
  (transform, sampler = {}) =>
  (gltf) => {
    const info = gltf.materials[0].pbrMetallicRoughness.baseColorTexture;
    info.extensions = { KHR_texture_transform: transform };
    gltf.samplers = [sampler];
    gltf.textures[0].sampler = 0;
  };

/** The square as glTF-Transform writes it. */
async function glb(Extension = undefined) {
  const document = new Document();
  const buffer = document.createBuffer();
  const accessor = (type, array) =>
    document.createAccessor('', buffer).setType(type).setArray(array);
  const texture = document.createTexture().setImage(PICTURE).setMimeType('image/png');
  const primitive = document
    .createPrimitive()
    .setAttribute('POSITION', accessor('VEC3', POSITIONS))
    .setAttribute('TEXCOORD_0', accessor('VEC2', UVS))
    .setIndices(accessor('SCALAR', INDICES))
    .setMaterial(document.createMaterial().setBaseColorTexture(texture));
  const mesh = document.createMesh().addPrimitive(primitive);
  document.createScene().addChild(document.createNode().setMesh(mesh));
  if (Extension) document.createExtension(Extension).setRequired(true);
  await MeshoptEncoder.ready;
  return new NodeIO()
    .registerExtensions([KHRDracoMeshCompression, EXTMeshoptCompression])
    .registerDependencies({
      'draco3d.encoder': await draco.createEncoderModule(),
      'meshopt.encoder': MeshoptEncoder,
    })
    .writeBinary(document);
}

const PACKINGS = [
  ['plain', undefined],
  ['Draco', KHRDracoMeshCompression],
  ['meshopt', EXTMeshoptCompression],
];

describe('textures', () => {
  it.each([
    ['as it is', undefined, QUARTERS],
    [
      'from a data URI',
      (gltf) => (gltf.images[0].uri = `data:image/png;base64,${PICTURE.toString('base64')}`),
      QUARTERS,
    ],
    ['from an unescaped URI', (gltf) => (gltf.images[0].uri = 'café paint.png'), QUARTERS],
    ['shifted', transformed({ offset: [0.5, 0] }), [GREEN, RED, YELLOW, BLUE]],
    ['turned', transformed({ rotation: Math.PI / 2 }), [BLUE, RED, YELLOW, GREEN]],
    [
      'clamped',
      transformed({ offset: [0.5, 0] }, { wrapS: 33071 }),
      [GREEN, GREEN, YELLOW, YELLOW],
    ],
    ['mirrored', transformed({ offset: [0, 1] }, { wrapT: 33648 }), [BLUE, YELLOW, RED, GREEN]],
    [
      'glowing on black',
      (gltf) =>
        (gltf.materials = [
          {
            pbrMetallicRoughness: { baseColorFactor: [0, 0, 0, 1] },
            emissiveTexture: { index: 0 },
          },
        ]),
      QUARTERS,
    ],
    [
      'as a specular-glossiness material has it',
      (gltf) =>
        (gltf.materials = [
          { extensions: { KHR_materials_pbrSpecularGlossiness: { diffuseTexture: { index: 0 } } } },
        ]),
      QUARTERS,
    ],
  ])('show the picture %s', async (_, edit, quarters) => {
    expect(quartersOf(await read(edit))).toEqual(quarters);
  });

  it.each(COMPRESSED)('are read from %s', async (_, bytes) => {
    const files = square(
      (gltf) => (gltf.textures = [{ extensions: { KHR_texture_basisu: { source: 0 } } }]),
    );
    const shown = quartersOf(await decode({ ...files, 'café paint.png': bytes })).flat();
    QUARTERS.flat().forEach((channel, at) =>
      expect(Math.abs(shown[at] - channel)).toBeLessThan(12),
    );
  });

  it('that are missing give a warning, and the linear base colour as it is displayed', async () => {
    const mesh = await read((gltf) => {
      gltf.images[0].uri = 'gone.png';
      gltf.materials[0].pbrMetallicRoughness.baseColorFactor = [0.216, 1, 0, 1];
    });
    expect(colorNear(mesh, [0, 0, 0])).toEqual([128, 255, 0]);
    expect(mesh.warnings).toEqual([expect.stringContaining('"gone.png" is missing')]);
  });
});

describe('geometry', () => {
  const facings = ({ parts }) =>
    parts.flatMap(({ positions }) =>
      range(positions.length / 9).map((triangle) => {
        const [ax, ay, , bx, by, , cx, cy] = positions.slice(9 * triangle);
        return Math.sign((bx - ax) * (cy - ay) - (cx - ax) * (by - ay));
      }),
    );

  it.each(PACKINGS)('is read from a %s GLB', async (_, Extension) => {
    const mesh = await decode({ 'square.glb': await glb(Extension) });
    expect(meshBounds(mesh)).toEqual({ min: [0, 0, 0], max: [1, 1, 0] });
    expect(quartersOf(mesh)).toEqual(QUARTERS);
  });

  it.each(SAVED_AS)('is the same with %s', async (_, save) => {
    const files = square();
    expect(await decode({ ...files, 'Square.GLTF': save(files['Square.GLTF']) })).toEqual(
      await read(),
    );
  });

  it('follows nested transforms, and keeps a mirrored copy facing the same way', async () => {
    const mesh = await read((gltf) => {
      gltf.nodes = [
        { children: [1], translation: [5, 0, 1], rotation: [0, 0, Math.SQRT1_2, Math.SQRT1_2] },
        { mesh: 0, scale: [-2, 3, 1] },
      ];
    });
    const { min, max } = meshBounds(mesh);
    expect([...min, ...max]).toEqual([2, -2, 1, 5, 0, 1].map((value) => expect.closeTo(value)));
    expect(facings(mesh)).toEqual([1, 1]);
  });

  it.each([
    ['strip', 5, [0, 1, 3, 2]],
    ['fan', 6, [0, 1, 2, 3]],
  ])('is read from a %s', async (_, mode, indices) => {
    const files = square((gltf) => {
      surfaceOf(gltf).mode = mode;
      gltf.accessors[2].count = 4;
    });
    const data = Buffer.from(DATA).fill(Buffer.from(Uint32Array.from(indices).buffer), 80);
    const mesh = await decode({ ...files, 'square.bin': data });
    expect(facings(mesh)).toEqual([1, 1]);
    expect(quartersOf(mesh)).toEqual(QUARTERS);
  });

  it('has a copy for each instance', async () => {
    const extensions = { EXT_mesh_gpu_instancing: { attributes: { TRANSLATION: 0 } } };
    const mesh = await read((gltf) => (gltf.nodes[0].extensions = extensions));
    expect([countTriangles(mesh), meshBounds(mesh).max]).toEqual([8, [2, 2, 0]]);
  });
});

describe('bad files', () => {
  const doubling = range(40).map((at) => ({ mesh: 0, children: at < 39 ? [at + 1, at + 1] : [] }));
  it.each([
    ['is not glTF version 2', (gltf) => (gltf.asset.version = '1.0')],
    ['its data file "gone.bin" is missing', (gltf) => (gltf.buffers[0].uri = 'gone.bin')],
    [
      'is cut short: its buffer 0 has 104 of 200 bytes',
      (gltf) => (gltf.bufferViews[0].byteLength = 200),
    ],
    ['runs past the end', (gltf) => (gltf.accessors[0].count = 9)],
    ['a face uses vertex 3 of 3', (gltf) => (gltf.accessors[0].count = 3)],
    ['accessors.1.count', (gltf) => (gltf.accessors[1].count = 'four')],
    ['has no faces', (gltf) => (surfaceOf(gltf).mode = 0)],
    ['extension "ACME_voxels"', (gltf) => (gltf.extensionsRequired = ['ACME_voxels'])],
    ['or in a circle', (gltf) => (gltf.nodes[0].children = [0])],
    ['more than 200000 nodes', (gltf) => (gltf.nodes = doubling)],
    ['more than 1000000 triangles', (gltf) => (gltf.accessors[2].count = 3e9)],
    [
      'unpacks to more than',
      (gltf) => gltf.accessors.push({ componentType: 5126, type: 'MAT4', count: 1e9 }),
    ],
  ])('are refused: %s', (message, edit) => expectRefusal(() => read(edit), message));

  it('include a cut GLB, a Git LFS pointer, and Draco where the host has no decoder', async () => {
    const bytes = await glb(KHRDracoMeshCompression);
    await expectRefusal(() => decode({ 'a.glb': bytes.subarray(0, -9) }), 'a.glb is cut short');
    await expectRefusal(() => decode({ 'a.glb': 'version https://git-lfs.' }), 'git lfs pull');
    await expectRefusal(() => decode({ 'a.glb': bytes }, { dracoDecoder: undefined }), 'Draco');
  });

  it.each(PACKINGS)('give a mesh or an input error: a mutated %s GLB', async (name, Extension) => {
    const bytes = Buffer.from(await glb(Extension));
    const binaryStart = 28 + bytes.readUInt32LE(12);
    await expectResultsOrInputErrors(name, 120, async (random) => {
      // Most changes to the JSON stop the reader before it reaches the decoders.
      const kept = random.pick([0, binaryStart]);
      const mutated = Buffer.concat([
        bytes.subarray(0, kept),
        mutateBytes(bytes.subarray(kept), random),
      ]);
      expectUsable(await decode({ 'a.glb': mutated }));
    });
  });

  it('give a mesh or an input error: mutated values in the JSON', async () => {
    const values = ['0', '1', '2', '-1', '5', '1e9', '1e300', '0.5', 'null', '[]', '{}', '"x"'];
    const files = square(transformed({ scale: [1, 1] }));
    await expectResultsOrInputErrors('json', 400, async (random) => {
      const text = files['Square.GLTF'].replace(/(?<= )\d+/g, (number) =>
        random.chance(0.05) ? random.pick(values) : number,
      );
      expectUsable(await decode({ ...files, 'Square.GLTF': text }));
    });
  });

  it.each(COMPRESSED)('give a mesh or an input error: mutated %s', async (name, bytes) => {
    const transcoder = basisTranscoder();
    await expectResultsOrInputErrors(name, 60, async (random) => {
      const files = { ...square(), 'café paint.png': mutateBytes(bytes, random) };
      expectUsable(await decode(files, { basisTranscoder: () => transcoder }));
    });
  });
});
