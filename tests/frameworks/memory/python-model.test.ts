import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { loadModel } from '../../../experiments/io/files/model-files.js';
import { plainObjectId } from '../../../frameworks/cmp/object-id.js';
import { decodeModel, encodeModel } from '../../../frameworks/memory/model-file.js';
import { listNodes } from '../../../frameworks/memory/node-table.js';
import { decodePythonModel } from '../../../frameworks/memory/python-model/python-model.js';
import { monty } from '../../support/command.js';
import { realData } from '../../support/files.js';
import { folderWith } from '../../experiments/io/meshes/folders.js';
import { expectRefusal, expectResultsOrInputErrors, mutateBytes } from '../../support/mutation.js';

class Raw {
  constructor(...parts) {
    this.bytes = Buffer.concat(parts.map((part) => Buffer.from(part, 'latin1')));
  }
}

/** Pickle protocol 2, without its memo. Arrays become tuples. */
function pickled(value) {
  const int32 = (number) => Buffer.from(Int32Array.of(number).buffer);
  const join = (...parts) => new Raw(...parts).bytes;
  if (value instanceof Raw) return value.bytes;
  if (typeof value === 'boolean') return join(value ? '\x88' : '\x89');
  if (typeof value === 'number') return join('J', int32(value));
  if (typeof value === 'string')
    return join('X', int32(Buffer.byteLength(value)), Buffer.from(value));
  if (Array.isArray(value)) return join('(', ...value.map(pickled), 't');
  return join('}(', ...Object.entries(value).flat().map(pickled), 'u');
}

const named = (type) => new Raw(`c${type.replace(/\.(?=\w+$)/, '\n')}\n`);
const call = (type, args, state = undefined) =>
  new Raw(named(type).bytes, pickled(args), 'R', ...(state ? [pickled(state), 'b'] : []));

function numpy(rows) {
  const byColumn = Float64Array.from(
    rows[0].flatMap((_, column) => rows.map((row) => row[column])),
  );
  const data = call('_codecs.encode', [Buffer.from(byColumn.buffer).toString('latin1'), 'latin1']);
  const dtype = call('numpy.dtype', ['f8', false, true], [3, '<']);
  return call(
    'numpy.core.multiarray._reconstruct',
    [],
    [1, [rows.length, rows[0].length], dtype, true, data],
  );
}

function tensor(offset, shape, strides) {
  const storage = new Raw(pickled(['storage', named('torch.FloatStorage'), '0', 'cpu', 7]), 'Q');
  return call('torch._utils._rebuild_tensor_v2', [storage, offset, shape, strides, false]);
}

const STORAGE = new Uint8Array(Float32Array.of(9, 0.25, 1.5, 0, 0, 2, 0.5).buffer);
/** The last column is Monty's id for "mug". */
const FEATURES = [
  [0, 0, 2, 1, 0, 0, 0, 1, 0, 1, 0.5, 329],
  [0, 1, 0, 0, 0, 1, 1, 0, 0, 0, 0.25, 329],
];
const MAPPING = {
  pose_vectors: [0, 9],
  pose_fully_defined: [9, 10],
  mean_depth: [10, 11],
  object_id: [11, 12],
};

function modelPickle({ pos = tensor(1, [2, 3], [3, 1]), mapping = MAPPING, extra = {} } = {}) {
  const graph = call('monty.NumpyGraph', [], { pos, x: numpy(FEATURES), feature_mapping: mapping });
  const model = call('monty.GridObjectModel', [], { _graph: graph });
  const learners = {
    0: { graph_memory: { mug: { patch: model } } },
    1: {
      graph_memory: { new_object0: { patch_1: model, learning_module_0: model } },
      graph_id_to_target: { new_object0: call('__builtin__.set', [['tea set']]) },
    },
  };
  return new Raw('\x80\x02', pickled({ lm_dict: learners, ...extra }), '.').bytes;
}

const archive = (pickle = modelPickle()) =>
  Buffer.from(
    zipSync({ 'model/data.pkl': pickle, 'model/data/0': STORAGE }, { level: 0, mtime: 1e12 }),
  );

it('converts tensors, NumPy arrays, modules, labels and object ids', () => {
  const [low, high] = decodePythonModel(archive(), 'a.pt').modules;
  const shared = (depth) =>
    new Map([
      ['meanDepth', [depth]],
      ['objectId', plainObjectId('mug')],
    ]);
  expect(listNodes(low.objects[0].channels.get('patch'))).toEqual([
    {
      location: [0.25, 0, 0],
      normal: [0, 0, 1],
      direction: [1, 0, 0],
      poseFullyDefined: true,
      weight: 1,
      features: shared(0.5),
    },
    {
      location: [0, 0.5, 0.5],
      normal: [0, 1, 0],
      direction: [0, 0, 1],
      poseFullyDefined: false,
      weight: 1,
      features: shared(0.25),
    },
  ]);
  expect([low.id, low.objects[0].labels]).toEqual(['LM_0', undefined]);
  expect([high.id, high.objects[0].labels]).toEqual(['LM_1', ['tea set']]);
  expect([...high.objects[0].channels.keys()]).toEqual(['patch_1', 'LM_0']);
});

it('only records the calls that a pickle asks for', () => {
  const extra = {
    log: call('globalThis.eval', ['globalThis.ran = 1'], { ['__proto__']: { ran: 1 } }),
  };
  expect(decodePythonModel(archive(modelPickle({ extra })), 'a.pt').modules).toHaveLength(2);
  expect([globalThis.ran, {}.ran]).toEqual([undefined, undefined]);
});

describe('bad files', () => {
  const claiming = (size, entry) => {
    const bytes = archive();
    bytes.writeUInt32LE(size, bytes[entry]('PK\x01\x02') + 24);
    return bytes;
  };
  it.each([
    ['damaged or cut short', archive().subarray(0, 900)],
    ['not one saved by PyTorch', zipSync({ 'a.txt': STORAGE })],
    ['has no "lm_dict"', archive(Buffer.from('}.'))],
    ['before 1.6', Buffer.from('80028a0a6cfc9c46', 'hex')],
    ['pickle unpacks to more than 256 MB', claiming(2 ** 29, 'indexOf')],
    ['unpacks to more than 1024 MB', claiming(2 ** 31, 'lastIndexOf')],
    ['larger than its data', archive(modelPickle({ pos: tensor(0, [1e9, 3], [0, 0]) }))],
    ['does not fit', archive(modelPickle({ mapping: { ...MAPPING, hsv: [11, 14] } }))],
  ])('are refused: %s', (message, bytes) =>
    expectRefusal(() => loadModel(join(folderWith({ 'a.pt': bytes }), 'a.pt')), message),
  );

  it.each([
    ['zip', (random) => mutateBytes(archive(), random)],
    ['pickle', (random) => archive(mutateBytes(modelPickle(), random))],
  ])('give a model that can be saved, or an input error: a mutated %s', (name, mutated) =>
    expectResultsOrInputErrors(name, 500, (random) => {
      const model = decodePythonModel(mutated(random), 'a.pt');
      expect(() => decodeModel(encodeModel(model), 'a.monty')).not.toThrow();
    }),
  );
});

it('imports from the command line, and replaces no file unasked', async () => {
  const cwd = folderWith({ 'model.pt': archive() });
  const done = await monty(['import', 'model.pt', '--out', 'a.monty'], { cwd });
  expect([done.code, existsSync(join(cwd, 'a.monty'))]).toEqual([0, true]);
  const again = await monty(['import', 'a.monty', '--out', 'model.pt'], { cwd });
  expect([again.code, readFileSync(join(cwd, 'model.pt'))]).toEqual([2, archive()]);
});

it('reads what Python Monty saved', (context) => {
  const folder = realData(context, 'monty-model');
  const expected = JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8'));
  const [{ objects }] = loadModel(join(folder, 'model.pt')).modules;
  expect(objects.map(({ name }) => name)).toEqual(expected.object_names);
  const near = (values) => values.map((value) => expect.closeTo(value, 5));
  for (const { name, channels } of objects) {
    const { num_nodes: count, first_nodes: first, tensors } = expected.objects[name];
    const nodes = listNodes(channels.get('patch'));
    expect(nodes).toHaveLength(count);
    const sum = nodes.flatMap(({ location }) => location).reduce((a, b) => a + b);
    expect(sum + 1.5 * count).toBeCloseTo(tensors.pos.sum, 3);
    first.forEach(({ pos: [x, y, z], norm, features }, at) => {
      expect(nodes[at]).toMatchObject({ location: near([x, y - 1.5, z]), normal: near(norm) });
      expect(nodes[at].features.get('hsv')).toEqual(features.hsv);
      expect(nodes[at].features.get('principalCurvaturesLog')).toEqual(
        features.principal_curvatures_log,
      );
    });
  }
});
