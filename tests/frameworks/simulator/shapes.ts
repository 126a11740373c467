import { createCamera, unproject } from '../../../frameworks/embodiment/camera.js';
import { invert, transformPoint } from '../../../frameworks/geometry/pose.js';
import { NO_ROTATION } from '../../../frameworks/geometry/rotation.js';
import { range } from '../../../frameworks/geometry/scalar.js';
import {
  add,
  along,
  cross,
  distance,
  dot,
  normalize,
  subtract,
  vectorAt,
} from '../../../frameworks/geometry/vector.js';
import { ObjectAsset } from '../../../frameworks/simulator/object-asset.js';
import { Simulator } from '../../../frameworks/simulator/simulator.js';

export const EYE = { agentId: 'agent', sensorId: 'eye' };

/** A three geometry as a list of triangles, each three points. */
export function trianglesOf(geometry) {
  const { array } = (geometry.index ? geometry.toNonIndexed() : geometry).getAttribute('position');
  return range(array.length / 9).map((t) => range(3).map((k) => vectorAt(array, 9 * t + 3 * k)));
}

export const flipped = (triangles) => triangles.map(([a, b, c]) => [a, c, b]);

export function assetOf(triangles, look = {}, frame = undefined) {
  const positions = Float32Array.from(triangles.flat(2));
  return new ObjectAsset({ parts: [{ positions, color: [1, 1, 1], ...look }] }, frame);
}

/** A simulator with one camera, and what it sees of objects given as `{asset, ...placement}`. */
export function photograph(objects, pose, lens) {
  const simulator = new Simulator({
    agents: [{ id: 'agent', ...pose, actionSpace: [], sensors: [{ id: 'eye', ...lens }] }],
    assets: (name) => objects[name].asset,
  });
  objects.forEach((object, at) => simulator.addObject({ ...object, name: String(at) }));
  return { simulator, seen: simulator.reset().agent.eye };
}

const unitNormal = ([a, b, c]) => normalize(cross(subtract(b, a), subtract(c, a)));

function encloses(triangle, normal, point) {
  return triangle.every(
    (from, k) =>
      dot(cross(subtract(triangle[(k + 1) % 3], from), subtract(point, from)), normal) >= 0,
  );
}

/**
 * Where `origin + t · direction` meets a triangle: its plane first, then its three sides. NaN for a
 * miss.
 */
export function rayReach(triangle, origin, direction, normal = unitNormal(triangle)) {
  const t = dot(subtract(triangle[0], origin), normal) / dot(direction, normal);
  return t >= 0 && encloses(triangle, normal, along(origin, direction, t)) ? t : NaN;
}

export function distanceToTriangle(triangle, point) {
  const normal = unitNormal(triangle);
  if (encloses(triangle, normal, point)) return Math.abs(dot(subtract(point, triangle[0]), normal));
  const toSides = triangle.map((from, k) => {
    const side = subtract(triangle[(k + 1) % 3], from);
    const share = Math.min(1, Math.max(0, dot(subtract(point, from), side) / dot(side, side)));
    return distance(point, along(from, side, share));
  });
  return Math.min(...toSides);
}

/**
 * Each pixel's `{depth, id}` by trying every triangle. An object's `triangles` are in its mesh's
 * frame, and `solid` ones are wound outwards and seen only from outside.
 */
export function traceEveryTriangle(objects, pose, lens) {
  const camera = createCamera(lens);
  const toCamera = invert(pose);
  const faces = objects.flatMap((object, at) => {
    const { position = [0, 0, 0], rotation = NO_ROTATION, scale = [1, 1, 1], asset } = object;
    const place = (point) => {
      const scaled = add(point, asset.meshToObject.position).map(
        (value, axis) => value * scale[axis],
      );
      return transformPoint(toCamera, transformPoint({ position, rotation }, scaled));
    };
    const mirror = scale[0] * scale[1] * scale[2];
    return object.triangles
      .map((triangle) => triangle.map(place))
      .map((triangle) => ({
        triangle,
        normal: unitNormal(triangle),
        id: object.semanticId ?? at + 1,
      }))
      .filter(({ triangle, normal }) => !object.solid || mirror * dot(normal, triangle[0]) < 0);
  });
  return range(camera.width * camera.height).map((pixel) => {
    const ray = unproject(camera, pixel, 1);
    let nearest = { depth: camera.far, id: 0 };
    for (const { triangle, normal, id } of faces) {
      const depth = rayReach(triangle, [0, 0, 0], ray, normal);
      if (depth >= camera.near && depth < nearest.depth) nearest = { depth, id };
    }
    return nearest;
  });
}
