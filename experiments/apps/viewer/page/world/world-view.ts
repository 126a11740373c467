import * as THREE from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { element, find } from '../dom.js';
import type { Moment, Timeline } from '../timeline.js';
import { buildWorldObjects, type WorldObjects } from './world-objects.js';

/** From the subject to the camera, in the subject's radii. */
const VIEWPOINT = new THREE.Vector3(1.5, 1.1, 3.9);
/** Radians a second. */
const DRIFT = 0.16;

/** The 3D view. It draws only when something has changed. */
export class WorldView {
  private readonly canvas: HTMLCanvasElement = find('#view', HTMLCanvasElement);
  private readonly scene: THREE.Scene = new THREE.Scene();
  private readonly camera: THREE.PerspectiveCamera = new THREE.PerspectiveCamera(36);
  private readonly controls: OrbitControls = new OrbitControls(this.camera, this.canvas);
  private readonly renderer: THREE.WebGLRenderer;
  private objects: WorldObjects | undefined;
  private stale: boolean = true;
  private drifts: boolean = true;

  /** @throws Error if the browser has no WebGL */
  constructor() {
    this.renderer = new THREE.WebGLRenderer({ canvas: this.canvas, antialias: true, alpha: true });
    const lamp = new THREE.DirectionalLight('#ffffff', 1.9);
    lamp.position.set(-0.6, 1, 0.9);
    this.camera.add(lamp, lamp.target);
    this.scene.add(this.camera, new THREE.HemisphereLight('#dfe8ff', '#4a5470', 1.3));
    const touch = (): void => {
      this.stale = true;
    };
    this.controls.addEventListener('change', touch);
    this.controls.addEventListener('start', () => (this.drifts = false));
    element('#layers').addEventListener('change', touch);
    new ResizeObserver(touch).observe(this.canvas);
  }

  open(timeline: Timeline | undefined): void {
    this.objects?.root.removeFromParent();
    this.objects?.dispose();
    this.objects = timeline && buildWorldObjects(timeline);
    this.stale = this.drifts = true;
    if (!this.objects) return;
    const { center, radius } = this.objects.bounds;
    this.scene.add(this.objects.root);
    this.camera.position.copy(center).addScaledVector(VIEWPOINT, radius);
    Object.assign(this.camera, { near: radius / 5, far: 100 * radius });
    Object.assign(this.controls, { minDistance: radius, maxDistance: 30 * radius });
    this.controls.target.copy(center);
    this.controls.update();
  }

  show(moment: Moment, onward: number): void {
    this.objects?.show?.(moment, onward);
    this.stale = true;
  }

  /** Circles the subject slowly, until the user takes the camera. */
  drift(seconds: number): void {
    if (this.drifts) this.controls.rotateLeft(DRIFT * seconds);
  }

  draw(): void {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    if (!this.stale || width * height === 0) return;
    this.stale = false;
    for (const [name, things] of this.objects?.layers ?? []) {
      const { checked } = find(`#layers [name=${name}]`, HTMLInputElement);
      for (const thing of things) thing.visible = checked;
    }
    const ratio = Math.min(2, devicePixelRatio);
    const size = this.renderer.getSize(new THREE.Vector2());
    if (size.x !== width || size.y !== height || this.renderer.getPixelRatio() !== ratio)
      this.renderer.setDrawingBufferSize(width, height, ratio);
    this.camera.aspect = width / height;
    this.camera.zoom = Math.min(1, this.camera.aspect);
    this.camera.updateProjectionMatrix();
    this.renderer.render(this.scene, this.camera);
  }
}
