import { unproject, type Camera } from '../../embodiment/camera.js';
import type { DepthImage } from '../../embodiment/observation.js';
import { compose, invert, transformPoint, type Pose } from '../../geometry/pose.js';
import { conjugate, rotate } from '../../geometry/rotation.js';
import { clamp } from '../../geometry/scalar.js';
import { dot, length, normalize, type Vec3 } from '../../geometry/vector.js';
import { AMBIENT, illuminate } from './lights.js';
import { Rasterizer } from './rasterizer.js';
import type { SceneObject, View } from './scene.js';

/** Towards the light, in the world. */
const LIGHT: Vec3 = [1 / 3, 2 / 3, 2 / 3];
const BLACK: Vec3 = [0, 0, 0];

interface DrawnObject {
  readonly object: SceneObject;
  /** Into the object's axes, before its scale is undone. */
  readonly cameraToObject: Pose;
  /** In the object's axes. */
  readonly light: Vec3;
  readonly firstId: number;
}

/**
 * One camera's images. A view is drawn when it is first read, into buffers that all views share.
 */
export class Renderer {
  readonly camera: Camera;
  /** How many images it has drawn. */
  frames: number = 0;
  private readonly rasterizer: Rasterizer;
  private readonly image: DepthImage;
  private shown: View | undefined;
  private drawn: DrawnObject[] = [];

  constructor(camera: Camera) {
    const pixels = camera.width * camera.height;
    this.camera = camera;
    this.rasterizer = new Rasterizer(camera);
    this.image = { depth: new Float32Array(pixels), valid: new Uint8Array(pixels) };
  }

  depthImage(view: View): DepthImage {
    this.show(view);
    return this.image;
  }

  color(view: View, pixel: number): Vec3 {
    const seen = this.objectAt(view, pixel);
    if (!seen) return BLACK;
    const { object, cameraToObject, light, firstId } = seen;
    const { ids, nearness } = this.rasterizer;
    const inCamera = unproject(this.camera, pixel, 1 / nearness[pixel]);
    const { color, normal } = object.asset.appearance.at(
      ids[pixel] - firstId,
      divide(transformPoint(cameraToObject, inCamera), object.scale),
      divide(cameraToObject.position, object.scale),
    );
    // Stretching a surface shrinks its normals along the same axis.
    const stretched = divide(normal, object.scale);
    if (object.flat || view.lights) return litByScene(view, object, color, inCamera, stretched);
    const shade = AMBIENT + (1 - AMBIENT) * Math.max(0, dot(stretched, light) / length(stretched));
    return [
      Math.round(color[0] * shade),
      Math.round(color[1] * shade),
      Math.round(color[2] * shade),
    ];
  }

  /** 0 where nothing is seen. */
  semanticId(view: View, pixel: number): number {
    return this.objectAt(view, pixel)?.object.semanticId ?? 0;
  }

  private objectAt(view: View, pixel: number): DrawnObject | undefined {
    this.show(view);
    const id = this.rasterizer.ids[pixel];
    for (let at = this.drawn.length - 1; at >= 0; at--) {
      if (id >= this.drawn[at].firstId) return this.drawn[at];
    }
    return undefined;
  }

  private show(view: View): void {
    if (view !== this.shown) this.draw(view);
  }

  private draw(view: View): void {
    const worldToCamera = invert(view.cameraToWorld);
    this.rasterizer.clear();
    this.drawn = [];
    let firstId = 0;
    for (const object of view.objects) {
      const objectToCamera = compose(worldToCamera, object);
      const light = rotate(conjugate(object.rotation), LIGHT);
      this.rasterizer.draw(object.asset.surface, objectToCamera, object.scale, firstId);
      this.drawn.push({ object, cameraToObject: invert(objectToCamera), light, firstId });
      firstId += object.asset.surface.sources.length;
    }
    fillDepthImage(this.rasterizer, this.image);
    this.shown = view;
    this.frames++;
  }
}

function fillDepthImage({ ids, nearness }: Rasterizer, { depth, valid }: DepthImage): void {
  for (let pixel = 0; pixel < ids.length; pixel++) {
    const seen = ~ids[pixel] >>> 31;
    valid[pixel] = seen;
    depth[pixel] = seen ? 1 / nearness[pixel] : 0;
  }
}

/** @param normal in the object's axes, and of any length */
function litByScene(
  { lights = [], cameraToWorld }: View,
  object: SceneObject,
  color: Vec3,
  inCamera: Vec3,
  normal: Vec3,
): Vec3 {
  const point = transformPoint(cameraToWorld, inCamera);
  const facing = rotate(object.rotation, normalize(normal));
  const toWorld = { camera: cameraToWorld, object };
  const light = object.flat ? [1, 1, 1] : illuminate(lights, point, facing, toWorld);
  const channel = (at: number): number => clamp(Math.round(color[at] * light[at]), 0, 255);
  return [channel(0), channel(1), channel(2)];
}

const divide = (a: Vec3, b: Vec3): Vec3 => [a[0] / b[0], a[1] / b[1], a[2] / b[2]];
