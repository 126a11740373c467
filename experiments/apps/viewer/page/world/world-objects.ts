import * as THREE from 'three';
import { compose, invert } from '../../../../../frameworks/geometry/pose.js';
import type { Moment, Timeline } from '../timeline.js';
import { Beliefs } from './beliefs.js';
import { TrainingCloud } from './training-cloud.js';
import { Sensors } from './sensors.js';
import { buildObject, dispose, dots, place, pointGeometry } from './solids.js';

/** All that is drawn of one recording. */
export interface WorldObjects {
  readonly root: THREE.Object3D;
  /** Round the subject, in the world. */
  readonly bounds: THREE.Sphere;
  /** By the name of the checkbox that shows them. */
  readonly layers: ReadonlyMap<string, readonly THREE.Object3D[]>;
  show?(moment: Moment, onward: number): void;
  dispose(): void;
}

export function buildWorldObjects(timeline: Timeline): WorldObjects {
  return timeline.header.mode === 'model' ? modelObjects(timeline) : episodeObjects(timeline);
}

function modelObjects({ clouds }: Timeline): WorldObjects {
  const [cloud] = clouds.values();
  const geometry = pointGeometry(cloud);
  geometry.computeBoundingSphere();
  const bounds = geometry.boundingSphere?.clone() ?? new THREE.Sphere();
  bounds.radius ||= 0.05;
  const root = new THREE.Points(geometry, dots(0.026 * bounds.radius, 0, { vertexColors: true }));
  return { root, bounds, layers: new Map(), dispose: () => dispose(root) };
}

function episodeObjects(timeline: Timeline): WorldObjects {
  const { objects, modules, mode } = timeline.header;
  const meshes = new Map(timeline.header.meshes.map(([name, mesh]) => [name, buildObject(mesh)]));
  const solids = objects.map((object) => {
    const solid = meshes.get(object.name)?.clone() ?? new THREE.Group();
    solid.scale.set(...object.scale);
    return solid;
  });
  const { radius } = new THREE.Box3()
    .setFromObject(solids[0])
    .getBoundingSphere(new THREE.Sphere());
  const bounds = new THREE.Sphere(new THREE.Vector3(...objects[0].position), 0.85 * radius);
  const holders = solids.map((solid, at) => place(new THREE.Group().add(solid), objects[at]));
  const beliefs = new Beliefs(timeline, bounds.radius);
  const sensors = new Sensors(bounds, modules.length);
  const learned = new TrainingCloud(bounds.radius);
  const root = new THREE.Group().add(...holders, beliefs.leader, beliefs.ghosts);
  root.add(sensors.bodies, sensors.path, sensors.goals);
  holders[0].add(learned.points);
  if (mode === 'lesson') shade(solids[0]);
  return {
    root,
    bounds,
    layers: new Map<string, THREE.Object3D[]>([
      ['object', solids],
      ['path', [sensors.path]],
      ['goals', [sensors.goals]],
      ['ghosts', [beliefs.ghosts]],
      ['model', [beliefs.leader, learned.points]],
    ]),
    show(moment, onward): void {
      const { subject } = timeline.frames[moment.at];
      place(holders[0], subject);
      // The view turns with a training's object, so that its model is seen to fill in.
      place(root, compose(objects[0], invert(subject)));
      beliefs.show(moment);
      learned.show(moment);
      sensors.show(moment, onward);
    },
    dispose(): void {
      dispose(root);
      beliefs.dispose();
    },
  };
}

/** Darkens an object, so that what has been learned of it stands out. */
function shade(object: THREE.Object3D): void {
  object.traverse((part) => {
    const { material } = part as Partial<THREE.Mesh<THREE.BufferGeometry, THREE.MeshPhongMaterial>>;
    material?.color.multiplyScalar(0.04);
    material?.emissive.set('#1b2232');
  });
}
