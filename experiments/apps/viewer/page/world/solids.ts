import * as THREE from 'three';
import { toCreasedNormals } from 'three/addons/utils/BufferGeometryUtils.js';
import type { Pose } from '../../../../../frameworks/geometry/pose.js';
import type { DrawnMesh, DrawnPart } from '../../protocol.js';
import { brighten, bytesOf, floatsOf, type PointCloud } from '../decode.js';

/** Larger meshes without normals are shaded flat, since smoothing them takes long. */
const MAX_CORNERS_SMOOTHED = 600_000;
const WRAPS = new Map<string | undefined, THREE.Wrapping>([
  ['clamp', THREE.ClampToEdgeWrapping],
  ['mirror', THREE.MirroredRepeatWrapping],
]);

export function place<Thing extends THREE.Object3D>(thing: Thing, pose: Pose): Thing {
  thing.position.set(...pose.position);
  thing.quaternion.copy(pose.rotation);
  return thing;
}

/** In the object's own frame. */
export function buildObject({ meshToObject, parts, textures }: DrawnMesh): THREE.Group {
  const images = textures.map(({ width, height, rgba }) =>
    Object.assign(new THREE.DataTexture(bytesOf(rgba), width, height), {
      colorSpace: THREE.SRGBColorSpace,
      magFilter: THREE.LinearFilter,
      minFilter: THREE.LinearFilter,
    }),
  );
  const fromFile = place(new THREE.Group(), meshToObject);
  fromFile.scale.setScalar(meshToObject.scale);
  for (const part of parts) fromFile.add(new THREE.Mesh(geometryOf(part), paintOf(part, images)));
  return new THREE.Group().add(fromFile);
}

function geometryOf({
  positions,
  normals,
  vertexColors,
  texture,
}: DrawnPart): THREE.BufferGeometry {
  const geometry = new THREE.BufferGeometry();
  const set = (name: string, values: Float32Array, width: number): unknown =>
    geometry.setAttribute(name, new THREE.BufferAttribute(values, width));
  const corners = floatsOf(positions);
  set('position', corners, 3);
  if (texture) set('uv', floatsOf(texture.uvs), 2);
  if (vertexColors) set('color', floatsOf(vertexColors).map(toLinear), 3);
  if (normals) set('normal', floatsOf(normals), 3);
  else if (corners.length > 3 * MAX_CORNERS_SMOOTHED) geometry.computeVertexNormals();
  else {
    // three takes corners within 0.01 of each other for one, whatever the units.
    geometry.computeBoundingSphere();
    const zoom = 100 / (geometry.boundingSphere?.radius || 1);
    toCreasedNormals(geometry.scale(zoom, zoom, zoom), Math.PI / 5);
    geometry.scale(1 / zoom, 1 / zoom, 1 / zoom);
  }
  return geometry;
}

function paintOf(
  { color, vertexColors, texture }: DrawnPart,
  images: readonly THREE.Texture[],
): THREE.Material {
  const map = texture ? images[texture.at].clone() : null;
  if (map)
    [map.wrapS, map.wrapT] = [0, 1].map(
      (axis) => WRAPS.get(texture?.wrap[axis]) ?? THREE.RepeatWrapping,
    );
  return new THREE.MeshPhongMaterial({
    map,
    color: new THREE.Color().setRGB(...color, THREE.SRGBColorSpace),
    vertexColors: vertexColors !== undefined,
    side: THREE.DoubleSide,
    shininess: 24,
  });
}

const toLinear = (value: number): number => value ** 2.2;

export function pointGeometry({ positions, colors }: PointCloud): THREE.BufferGeometry {
  const linear = Float32Array.from(colors, (byte) => toLinear(brighten(byte) / 255));
  return new THREE.BufferGeometry()
    .setAttribute('position', new THREE.BufferAttribute(positions, 3))
    .setAttribute('color', new THREE.BufferAttribute(linear, 3));
}

/**
 * Round points.
 * @param size in metres
 * @param lift the share of the way to the camera that they are drawn at. It decides whether those
 * on a surface show or are hidden.
 */
export function dots(
  size: number,
  lift: number,
  options: THREE.PointsMaterialParameters,
): THREE.PointsMaterial {
  const material = new THREE.PointsMaterial({ size: 3 * size, ...options });
  material.onBeforeCompile = (shader): void => {
    shader.uniforms.lift = { value: lift };
    shader.vertexShader = `uniform float lift;\n${shader.vertexShader}`.replace(
      '#include <project_vertex>',
      '$& \n gl_Position = projectionMatrix * vec4(mvPosition.xyz * (1.0 - lift), 1.0);',
    );
    shader.fragmentShader = shader.fragmentShader.replace(
      'void main() {',
      '$& if (length(gl_PointCoord - 0.5) > 0.5) discard;',
    );
  };
  return material;
}

/** Frees what a thing and its children hold on the graphics card. */
export function dispose(root: THREE.Object3D): void {
  root.traverse((thing) => {
    const { geometry, material } = thing as Partial<
      THREE.Mesh<THREE.BufferGeometry, THREE.MeshBasicMaterial>
    >;
    for (const resource of [geometry, material, material?.map]) resource?.dispose();
  });
}
