import { createCamera } from '../../../frameworks/embodiment/camera.js';
import { intrinsicsFromFov, type Frame } from '../../../frameworks/sensors/frame/frame.js';
import { compose, invert, type Pose } from '../../../frameworks/geometry/pose.js';
import type { Random } from '../../../frameworks/geometry/random.js';
import {
  aboutAxis,
  facing,
  fromEuler,
  multiply,
  rotate,
} from '../../../frameworks/geometry/rotation.js';
import { range, toRadians } from '../../../frameworks/geometry/scalar.js';
import { along, negate, ORIGIN, Y_AXIS, type Vec3 } from '../../../frameworks/geometry/vector.js';
import { ObjectAsset } from '../../../frameworks/simulator/object-asset.js';
import { Renderer } from '../../../frameworks/simulator/render/renderer.js';
import type { SceneObject } from '../../../frameworks/simulator/render/scene.js';

export interface Shot {
  readonly width: number;
  readonly height: number;
  readonly hfov: number;
  /** Metres from the first object, and degrees above the table and round it. */
  readonly distance: number;
  readonly elevation: number;
  readonly azimuth: number;
}

export interface RenderedFrame {
  readonly frame: Frame;
  /** For each pixel, the number of its object counted from 1, or 0. */
  readonly labels: Uint8Array;
  /** Of each object, in the body frame. */
  readonly poses: readonly Pose[];
}

/** Stands objects on a table: the first in the middle, and the others close round it. */
export function setTable(assets: readonly ObjectAsset[], random: Random): SceneObject[] {
  let middle = 0;
  const objects = assets.map((asset, at): SceneObject => {
    const sides = asset.bounds.max;
    const lying = sides[1] > Math.min(sides[0], sides[2]) && random.chance(0.4);
    const tipped = fromEuler(!lying ? ORIGIN : sides[0] < sides[2] ? [0, 0, 90] : [90, 0, 0]);
    const [x, y, z] = rotate(tipped, sides).map(Math.abs);
    const radius = 0.85 * Math.hypot(x, z);
    const away = at === 0 ? 0 : middle + radius;
    const bearing = (2 * Math.PI * at) / Math.max(1, assets.length - 1) + random.normal(0.3);
    middle ||= radius;
    return {
      asset,
      position: [away * Math.cos(bearing), y, away * Math.sin(bearing)],
      rotation: multiply(aboutAxis(Y_AXIS, random.uniform(0, 2 * Math.PI)), tipped),
      scale: [1, 1, 1],
      semanticId: at + 1,
    };
  });
  const corners = [-1, -1, -1, 1, 1, 1, -1, -1, 1, 1, 1, -1];
  const positions = Float32Array.from(
    range(6).flatMap((k) => [0.7 * corners[2 * k], 0, 0.7 * corners[2 * k + 1]]),
  );
  const grey = random.uniform(60, 230);
  const color: Vec3 = [grey, grey * random.uniform(0.75, 1), grey * random.uniform(0.6, 1)];
  const table = new ObjectAsset({ parts: [{ positions, color }] });
  return [
    ...objects,
    {
      asset: table,
      position: ORIGIN,
      rotation: fromEuler(ORIGIN),
      scale: [1, 1, 1],
      semanticId: 0,
    },
  ];
}

/** A faultless frame, centred on the first object. */
export function photograph(objects: readonly SceneObject[], shot: Shot): RenderedFrame {
  const { width, height, hfov } = shot;
  const [up, round] = [toRadians(shot.elevation), toRadians(shot.azimuth)];
  const back: Vec3 = [Math.cos(up) * Math.sin(round), Math.sin(up), Math.cos(up) * Math.cos(round)];
  const cameraToWorld = {
    position: along(objects[0].position, back, shot.distance),
    rotation: facing(negate(back)),
  };
  const view = { objects, cameraToWorld };
  const renderer = new Renderer(createCamera(shot));
  const rgb = new Uint8Array(3 * width * height);
  const labels = new Uint8Array(width * height);
  for (let pixel = 0; pixel < labels.length; pixel++) {
    rgb.set(renderer.color(view, pixel), 3 * pixel);
    labels[pixel] = renderer.semanticId(view, pixel);
  }
  const { depth } = renderer.depthImage(view);
  return {
    labels,
    frame: { width, height, rgb, depth, intrinsics: intrinsicsFromFov(width, height, hfov) },
    poses: objects.map((object) => compose(invert(cameraToWorld), object)),
  };
}
