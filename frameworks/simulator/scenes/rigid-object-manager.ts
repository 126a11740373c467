import type { Prefab } from './prefab.js';
import { RigidObject, type Placement } from './rigid-object.js';
import { contains, matchHandle } from './template-manager.js';

/** The objects in a scene, in the order in which they were added. */
export class RigidObjectManager {
  private readonly objects: Map<string, RigidObject> = new Map();
  private readonly made: Map<string, number> = new Map();

  /** It is kinematic unless the placement says otherwise. */
  add(prefab: Prefab, placement: Placement = {}): RigidObject {
    const number = this.made.get(prefab.name) ?? 0;
    const object = new RigidObject(`${prefab.name}:${number}`, prefab, placement);
    this.made.set(prefab.name, number + 1);
    this.objects.set(object.handle, object);
    return object;
  }

  /** All of them, or those whose handles contain some text. */
  all(containing?: string): RigidObject[] {
    const all = [...this.objects.values()];
    return containing ? all.filter(({ handle }) => contains(handle, containing)) : all;
  }

  /** By its handle, or else its prefab's name, or else a part of its handle. It must be the only one. */
  get(name: string): RigidObject {
    const namesakes = this.all().filter(({ prefab }) => prefab.name === name);
    const handles = (namesakes.length > 0 ? namesakes : this.all()).map(({ handle }) => handle);
    return this.objects.get(matchHandle(name, handles, 'object')) as RigidObject;
  }

  remove(object: RigidObject): void {
    if (this.objects.get(object.handle) === object) this.objects.delete(object.handle);
  }

  removeAll(): void {
    this.objects.clear();
  }
}
