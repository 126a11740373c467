import {
  BoxGeometry,
  CapsuleGeometry,
  ConeGeometry,
  CylinderGeometry,
  IcosahedronGeometry,
  SphereGeometry,
  type BufferGeometry,
} from 'three';
import { InputError } from '../../input/input-error.js';
import { quoted } from '../configuration/configuration.js';
import { UNPAINTED, type Mesh } from '../mesh.js';
import type { Primitive } from './primitive-names.js';

/** Reads a number from the name, as `segments` from `coneSolid_segments_12`. */
type Parameter = (key: string, usual: number, least: number, most: number) => number;

const segments = (read: Parameter, usual: number): number => read('segments', usual, 3, 256);
const length = (read: Parameter, half: number): number => 2 * read('halfLen', half, 1e-3, 1e3);

/** Habitat's sizes: a radius or half-width of 1, about the Y axis. */
const SOLIDS: Record<Primitive, (read: Parameter) => BufferGeometry> = {
  capsule3DSolid: (read) =>
    new CapsuleGeometry(1, length(read, 0.75), read('hemiRings', 4, 1, 128), segments(read, 12)),
  coneSolid: (read) => new ConeGeometry(1, length(read, 1.25), segments(read, 12)),
  cubeSolid: () => new BoxGeometry(2, 2, 2),
  cylinderSolid: (read) => new CylinderGeometry(1, 1, length(read, 1), segments(read, 12)),
  icosphereSolid: (read) => new IcosahedronGeometry(1, 2 ** read('subdivs', 1, 0, 6) - 1),
  uvSphereSolid: (read) => new SphereGeometry(1, segments(read, 16), read('rings', 8, 2, 256)),
};

/** @param name the solid's own, or a longer one with its parameters */
export function primitiveMesh(solid: Primitive, name: string): Mesh {
  const words = name.split('_');
  const read: Parameter = (key, usual, least, most) => {
    const value = words.includes(key) ? Number(words[words.indexOf(key) + 1]) : usual;
    const whole = key !== 'halfLen';
    if (value >= least && value <= most && (!whole || Number.isInteger(value))) return value;
    throw new InputError(
      `In ${quoted(name)}, ${key} must be a ${whole ? 'whole ' : ''}number from ${least} to ${most}.`,
    );
  };
  const geometry = SOLIDS[solid](read);
  const corners = geometry.index ? geometry.toNonIndexed() : geometry;
  const [positions, normals] = ['position', 'normal'].map(
    (attribute) => corners.getAttribute(attribute).array as Float32Array,
  );
  return { parts: [{ positions, normals, color: UNPAINTED }] };
}
