import { listOf, PERSISTENT, PythonObject } from './pickle.js';
import type { TorchArchive } from './torch-archive.js';

/** A two-dimensional array of numbers. */
export interface Matrix {
  readonly rows: number;
  readonly columns: number;
  at(row: number, column: number): number;
}

/** Where a matrix lies in some bytes, counted in numbers. */
interface Layout {
  readonly shape: readonly unknown[];
  readonly strides: readonly unknown[];
  readonly offset: unknown;
}

/** Bytes in a number, by PyTorch's storage class or NumPy's type code. */
const FLOAT_BYTES = new Map<unknown, number>([
  ['torch.FloatStorage', 4],
  ['torch.DoubleStorage', 8],
  ['f4', 4],
  ['f8', 8],
]);

/** Reads a pickled PyTorch tensor or NumPy array of floats. */
export function matrixOf(value: unknown, archive: TorchArchive): Matrix {
  if (value instanceof PythonObject && value.type.startsWith('torch._utils._rebuild_tensor'))
    return fromTensor(value, archive);
  if (value instanceof PythonObject && value.type.endsWith('multiarray._reconstruct'))
    return fromNumpy(value);
  throw new TypeError('a graph lacks the tensors of its nodes');
}

function fromTensor({ args }: PythonObject, archive: TorchArchive): Matrix {
  const [storage, offset, shape, strides] = args;
  const id = storage instanceof PythonObject && storage.type === PERSISTENT && storage.args[0];
  const [, storageClass, key] = listOf(id);
  const bytes = typeof key === 'string' ? archive.storage(key) : undefined;
  const { type } = Object(storageClass) as { type?: string };
  return strided(bytes, type, { shape: listOf(shape), strides: listOf(strides), offset });
}

function fromNumpy({ state }: PythonObject): Matrix {
  const [, size, dtype, isFortran, data] = listOf(state);
  const shape = listOf(size);
  const strides = isFortran === true ? [1, shape[0]] : [shape[1], 1];
  const isLittleEndian = dtype instanceof PythonObject && listOf(dtype.state)[1] !== '>';
  const type = isLittleEndian ? dtype.args[0] : undefined;
  return strided(bytesOf(data), type, { shape, strides, offset: 0 });
}

/** Pickle protocol 2 has no bytes, and writes them as a call that encodes text as Latin-1. */
function bytesOf(data: unknown): Uint8Array | undefined {
  if (data instanceof Uint8Array) return data;
  const text = data instanceof PythonObject ? data.args[0] : undefined;
  if (typeof text !== 'string') return undefined;
  return new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
}

function strided(bytes: Uint8Array | undefined, type: unknown, layout: Layout): Matrix {
  const size = FLOAT_BYTES.get(type);
  const numbers = [...layout.shape, ...layout.strides, layout.offset];
  if (!bytes) throw new TypeError("a tensor's data is missing");
  if (!size || layout.shape.length !== 2 || numbers.length !== 5 || !numbers.every(isCount))
    throw new TypeError("a graph's tensor is not a table of floats");
  const [rows, columns, rowStride, columnStride, offset] = numbers;
  const span = offset + (rows - 1) * rowStride + (columns - 1) * columnStride + 1;
  if (Math.max(span, rows * columns) * size > bytes.length)
    throw new RangeError('a tensor is larger than its data');
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return {
    rows,
    columns,
    at(row, column): number {
      const start = size * (offset + row * rowStride + column * columnStride);
      return size === 4 ? view.getFloat32(start, true) : view.getFloat64(start, true);
    },
  };
}

export function isCount(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) >= 0;
}
