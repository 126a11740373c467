import type { Vec3 } from '../../../geometry/vector.js';
import { InputError } from '../../../input/input-error.js';
import { ByteReader, requireSound } from './byte-reader.js';
import { DEFAULT_NAVMESH_SETTINGS, SETTING_NAMES, type NavMeshSettings } from './settings.js';
import { readTile, type Tile } from './tile.js';

const MAGIC = 0x4d534554;
const LATEST_VERSION = 2;
const HEADER_BYTES = 96;

/** Metres. A query visits every tile within reach, so smaller ones would stall it. */
const SMALLEST_TILE = 0.05;

/** Where the tiles lie, and how many bits of a polygon's reference name its tile. */
export interface TileGrid {
  readonly origin: Vec3;
  readonly tileWidth: number;
  readonly tileHeight: number;
  readonly maxTiles: number;
  readonly maxPolys: number;
}

/** What a `.navmesh` file holds. */
export interface NavMeshData {
  readonly formatVersion: number;
  readonly grid: TileGrid;
  readonly settings: NavMeshSettings;
  readonly tiles: readonly (Tile & { readonly reference: number })[];
}

/** Reads Habitat's format, version 1 or 2. Version 1 implies the default settings. */
export function readNavMesh(bytes: Uint8Array): NavMeshData {
  const reader = new ByteReader(new Uint8Array(bytes));
  if (reader.int32() !== MAGIC) {
    throw new InputError('This is not a navmesh: it does not begin with "TESM". Check the path.');
  }
  const [formatVersion, tileCount] = [reader.int32(), reader.int32()];
  if (formatVersion < 1 || formatVersion > LATEST_VERSION) {
    throw new InputError(
      `The navmesh has format version ${formatVersion}, and only 1 and 2 are read. Build it again from its scene.`,
    );
  }
  const grid = readGrid(reader);
  const settings = formatVersion === 1 ? DEFAULT_NAVMESH_SETTINGS : readSettings(reader);
  const tiles: NavMeshData['tiles'][number][] = [];
  while (tiles.length < tileCount) {
    const [reference, size] = [reader.int32(), reader.int32()];
    if (reference === 0 || size === 0) break;
    tiles.push({ ...readTile(reader.take(size)), reference });
  }
  requireSound(tiles.length > 0, 'its list of tiles, which is empty');
  return { formatVersion, grid, settings, tiles };
}

/** Writes version 2. */
export function writeNavMesh({ grid, settings, tiles }: NavMeshData): Uint8Array {
  const size = tiles.reduce((sum, tile) => sum + 8 + tile.bytes.length, HEADER_BYTES);
  const bytes = new Uint8Array(size);
  const view = new DataView(bytes.buffer);
  let at = 0;
  const write = (method: 'setInt32' | 'setFloat32', ...values: readonly number[]): void => {
    values.forEach((value, index) => view[method](at + 4 * index, value, true));
    at += 4 * values.length;
  };
  write('setInt32', MAGIC, LATEST_VERSION, tiles.length);
  write('setFloat32', ...grid.origin, grid.tileWidth, grid.tileHeight);
  write('setInt32', grid.maxTiles, grid.maxPolys);
  for (const value of SETTING_NAMES.map((name) => settings[name])) {
    if (typeof value === 'number') write('setFloat32', value);
    else bytes[at++] = Number(value);
  }
  for (const tile of tiles) {
    write('setInt32', tile.reference, tile.bytes.length);
    bytes.set(tile.bytes, at);
    at += tile.bytes.length;
  }
  return bytes;
}

function readGrid(reader: ByteReader): TileGrid {
  const [origin, tileWidth, tileHeight] = [reader.point(), reader.float32(), reader.float32()];
  requireSound(Math.min(tileWidth, tileHeight) >= SMALLEST_TILE, 'the size of its tiles');
  return { origin, tileWidth, tileHeight, maxTiles: reader.int32(), maxPolys: reader.int32() };
}

function readSettings(reader: ByteReader): NavMeshSettings {
  const entries = SETTING_NAMES.map((name) => {
    if (typeof DEFAULT_NAVMESH_SETTINGS[name] === 'boolean') return [name, reader.uint8() !== 0];
    const value = reader.float32();
    requireSound(Number.isFinite(value), 'its settings');
    // 0.05 as it was typed, and not its nearest single-precision number.
    const typed = Number(value.toPrecision(6));
    return [name, Math.fround(typed) === value ? typed : value];
  });
  return Object.fromEntries(entries) as NavMeshSettings;
}
