// A probe and a camera before solids whose distance functions are exact. It imports nothing, so
// it checks the package's geometry against its own, in Node or in a page.
const length = (v) => Math.hypot(...v);
const cross = (a, b) =>
  [0, 1, 2].map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);
const along = (p, d, t) => p.map((value, i) => value + t * d[i]);

function turn({ w, x, y, z }, v) {
  const twice = cross([2 * x, 2 * y, 2 * z], v);
  return along(along(v, twice, w), cross([x, y, z], twice), 1);
}

/** A box with edges rounded by 4 mm. */
const box =
  (half, centre = [0, 0, 0]) =>
  (p) => {
    const x = Math.abs(p[0] - centre[0]) - half[0] + 0.004;
    const y = Math.abs(p[1] - centre[1]) - half[1] + 0.004;
    const z = Math.abs(p[2] - centre[2]) - half[2] + 0.004;
    const outside = Math.sqrt(Math.max(x, 0) ** 2 + Math.max(y, 0) ** 2 + Math.max(z, 0) ** 2);
    return outside + Math.min(Math.max(x, y, z), 0) - 0.004;
  };
const [base, post] = [box([0.04, 0.012, 0.025]), box([0.012, 0.025, 0.015], [0.028, 0.025, 0.01])];

/** Metres from a point to each surface. The bracket is the slab with a post, and has no symmetry. */
const SOLIDS = {
  slab: base,
  bracket: (p) => Math.min(base(p), post(p)),
  ball: (p) => length(p) - 0.03,
};

export const AT_REST = { position: [0, 0, 0], rotation: { w: 1, x: 0, y: 0, z: 0 } };

export function robotBefore(name, { position, rotation } = AT_REST, color = [200, 60, 40]) {
  const back = { ...rotation, w: -rotation.w };
  const solid = SOLIDS[name];

  /** The first surface within `reach` metres along a unit direction. */
  function cast(from, direction, reach) {
    const [start, heading] = [turn(back, along(from, position, -1)), turn(back, direction)];
    for (let travel = 0, tries = 0; travel < reach && tries < 200; tries++) {
      const here = along(start, heading, travel);
      const gap = solid(here);
      if (gap < 1e-6) return { travel, here, inside: gap < -1e-4 };
      travel += gap;
    }
    return undefined;
  }

  return {
    /** Undefined if it meets nothing, and null if it cannot start there. */
    probe(from, to) {
      const span = along(to, from, -1);
      const direction = span.map((value) => value / length(span));
      const hit = cast(from, direction, length(span));
      if (!hit || hit.inside) return hit && null;
      const slope = (axis) =>
        solid(along(hit.here, axis, 1e-5)) - solid(along(hit.here, axis, -1e-5));
      const gradient = [
        [1, 0, 0],
        [0, 1, 0],
        [0, 0, 1],
      ].map(slope);
      return { point: along(from, direction, hit.travel), normal: turn(rotation, gradient) };
    },
    photograph(
      pose,
      lens = { width: 31, height: 31, intrinsics: { fx: 150, fy: 150, cx: 15, cy: 15 } },
    ) {
      const {
        width,
        height,
        intrinsics: { fx, fy, cx, cy },
      } = lens;
      const depth = new Float32Array(width * height).map((_, pixel) => {
        const ray = [((pixel % width) - cx) / fx, (cy - Math.floor(pixel / width)) / fy, -1];
        const size = length(ray);
        const hit = cast(
          pose.position,
          turn(
            pose.rotation,
            ray.map((value) => value / size),
          ),
          1,
        );
        return hit ? hit.travel / size : Infinity;
      });
      const rgb = new Uint8Array(3 * depth.length).map((_, at) => color[at % 3]);
      return { ...lens, depth, rgb, pose };
    },
    /** Metres between where this robot's object has some points, and where a pose puts them. */
    errorOf(found) {
      const corners = [
        [0.04, 0, 0],
        [0, 0.04, 0],
        [0, 0, 0.04],
      ];
      const place = (pose, p) => along(pose.position, turn(pose.rotation, p), 1);
      return Math.max(
        ...corners.map((p) => length(along(place(found, p), place({ position, rotation }, p), -1))),
      );
    },
  };
}
