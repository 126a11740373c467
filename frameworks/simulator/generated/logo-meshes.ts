import { BoxGeometry, PlaneGeometry, SphereGeometry, type BufferGeometry } from 'three';
import { range } from '../../geometry/scalar.js';
import { scale, vectorAt, type Vec3 } from '../../geometry/vector.js';
import { WHITE, type Mesh, type MeshPart } from '../mesh.js';
import {
  BADGE_BLUE,
  badgeSize,
  DECAL_SIDE,
  decalCoordinates,
  paintDecal,
  type BadgePoint,
} from './logo-art.js';
import { planeChart, sphereChart, wallChart, type Chart } from './logo-charts.js';
import {
  LOGO_OBJECTS_BY_NAME,
  LOGOS_BY_NAME,
  type Logo,
  type LogoLie,
  type LogoObject,
  type LogoShape,
} from './logo-set.js';
import { cornerArrays, CUP_PROFILE, handle, lathe, SEGMENTS, type Profile } from './solids.js';

const PALE: Vec3 = [225, 220, 205];

/** Metres. The cylinder and the mug share a radius, and so their logo parts. */
const WALL_RADIUS = 0.04;
const SPHERE_RADIUS = 0.045;
const CUBE_SIDE = 0.08;

/** Millimetres between a sheet's vertices. */
const SHEET_STEP = 2;

const WALL = wallChart(WALL_RADIUS);
const SHEET_CHARTS: Readonly<Record<LogoLie, Chart>> = {
  flat: planeChart(0),
  round: sphereChart(SPHERE_RADIUS),
  horz: WALL,
  vert: WALL,
};

interface Carrier {
  /** Its triangles are at most a centimetre a side, so that all under the badge fit in the decal. */
  readonly solids: () => BufferGeometry[];
  readonly chart: Chart;
}

const CARRIERS: Readonly<Record<LogoShape, Carrier>> = {
  cube: {
    solids: () => [new BoxGeometry(CUBE_SIDE, CUBE_SIDE, CUBE_SIDE, 10, 10, 10)],
    chart: planeChart(CUBE_SIDE / 2),
  },
  disk: { solids: () => [lathe(drum(50, 12)).rotateX(Math.PI / 2)], chart: planeChart(0.006) },
  cylinder: { solids: () => [lathe(drum(1000 * WALL_RADIUS, 100))], chart: WALL },
  sphere: {
    solids: () => [new SphereGeometry(SPHERE_RADIUS, SEGMENTS, SEGMENTS / 2)],
    chart: SHEET_CHARTS.round,
  },
  plain_mug: {
    solids: () => [lathe(CUP_PROFILE), handle(0.025)].map((solid) => solid.translate(0, -0.045, 0)),
    chart: WALL,
  },
};

/** An object or part of the shapes-with-logos set, in metres. Nothing for any other name. */
export function generateLogoMesh(name: string): Mesh | undefined {
  const object = LOGO_OBJECTS_BY_NAME.get(name);
  if (object) return { parts: carrierParts(object) };
  const logo = LOGOS_BY_NAME.get(name);
  return logo && { parts: [sheet(logo)] };
}

/** A centred cylinder with bevelled rims, in millimetres. */
function drum(radius: number, height: number): Profile {
  const top = height / 2;
  // prettier-ignore
  return [[0, -top], [radius - 1, -top], [radius, 1 - top], [radius, top - 1], [radius - 1, top], [0, top]];
}

/** A bare shape is split at the decal too, so that a logo changes nothing but paint. */
function carrierParts({ shape, logo }: LogoObject): MeshPart[] {
  const { solids, chart } = CARRIERS[shape];
  const [body, ...others] = solids().map(cornerArrays);
  const inDecal = (point: BadgePoint | undefined): point is BadgePoint =>
    point !== undefined && Math.max(Math.abs(point[0]), Math.abs(point[1])) < DECAL_SIDE / 2;
  const [covered, bare]: number[][] = [[], []];
  const points: BadgePoint[] = [];
  for (let triangle = 0; 9 * triangle < body.positions.length; triangle++) {
    const corners = [0, 3, 6].map((at) => chart.find(vectorAt(body.positions, 9 * triangle + at)));
    if (corners.every(inDecal)) {
      covered.push(triangle);
      points.push(...corners);
    } else bare.push(triangle);
  }
  const plain = ({ positions, normals }: Pick<MeshPart, 'positions' | 'normals'>): MeshPart => ({
    positions,
    normals,
    color: scale(PALE, 1 / 255),
  });
  const pieceOf = (triangles: readonly number[]): MeshPart =>
    plain({ positions: pick(body.positions, triangles), normals: pick(body.normals, triangles) });
  const paint = logo && {
    color: WHITE,
    texture: { image: paintDecal(logo, PALE), uvs: decalCoordinates(points) },
  };
  return [{ ...pieceOf(covered), ...paint }, pieceOf(bare), ...others.map(plain)];
}

function pick(vectors: Float32Array, triangles: readonly number[]): Float32Array {
  const picked = new Float32Array(9 * triangles.length);
  triangles.forEach((from, to) => picked.set(vectors.subarray(9 * from, 9 * from + 9), 9 * to));
  return picked;
}

function sheet(logo: Logo): MeshPart {
  const [width, height] = badgeSize(logo);
  const grid = new PlaneGeometry(width, height, width / SHEET_STEP, height / SHEET_STEP);
  const flat = cornerArrays(grid).positions;
  const points = range(flat.length / 3).map((at): BadgePoint => [flat[3 * at], flat[3 * at + 1]]);
  const placed = points.map((point) => SHEET_CHARTS[logo.lie].place(point));
  return {
    positions: Float32Array.from(placed.flatMap(({ position }) => position)),
    normals: Float32Array.from(placed.flatMap(({ normal }) => normal)),
    color: WHITE,
    texture: { image: paintDecal(logo, BADGE_BLUE), uvs: decalCoordinates(points) },
  };
}
