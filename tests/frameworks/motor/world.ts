import { BoxGeometry } from 'three';
import { generatedObject } from '../../../experiments/io/meshes/load-object.js';
import { sensorToWorld } from '../../../frameworks/embodiment/proprioception.js';
import { ACTION_SPACES } from '../../../frameworks/embodiment/actions.js';
import { rotate } from '../../../frameworks/geometry/rotation.js';
import { FORWARD } from '../../../frameworks/geometry/vector.js';
import {
  distantSensorModule,
  surfaceSensorModule,
} from '../../../frameworks/sensors/patch-sensor-module.js';
import { Simulator } from '../../../frameworks/simulator/simulator.js';
import { assetOf, trianglesOf } from '../simulator/shapes.js';

export const PATCH = { agentId: 'agent', sensorId: 'patch' };
export const FINDER = { agentId: 'agent', sensorId: 'finder' };
export const RANGE = 0.025;
export const STEERING = { patch: PATCH, viewFinderId: 'finder', range: RANGE };

const assets = new Map();
export function generated(name) {
  if (!assets.has(name)) assets.set(name, generatedObject(name));
  return assets.get(name);
}

export const block = (...sides) => assetOf(trianglesOf(new BoxGeometry(...sides)));

/** One agent, and one object that lies unturned at the origin, or none. */
export class World {
  constructor(type, asset, position, rotation = undefined) {
    const touching = type === 'surface';
    const sensors = [
      { id: 'patch', width: 32, height: 32, zoom: 10, far: touching ? 0.05 : 10 },
      { id: 'finder', width: 64, height: 64, position: [0, 0, touching ? 0.03 : 0] },
    ];
    this.asset = asset;
    this.simulator = new Simulator({
      agents: [{ id: 'agent', position, rotation, actionSpace: ACTION_SPACES[type], sensors }],
      assets: () => asset,
    });
    if (asset) this.simulator.addObject({ name: 'object' });
    this.sensor = (touching ? surfaceSensorModule : distantSensorModule)({
      id: 'patch',
      address: PATCH,
      features: ['principalCurvaturesLog'],
    });
    this.act([]);
  }

  act(actions) {
    const observations = this.simulator.step(actions);
    this.percept = { observations, proprioception: this.simulator.proprioception() };
    this.state = this.sensor.step(this.percept, { motorOnly: false, attending: false });
  }

  /** Where the patch is and looks, and what the mesh itself has on that line. */
  get view() {
    const { position, rotation } = sensorToWorld(this.percept.proprioception.agent, 'patch');
    const sight = rotate(rotation, FORWARD);
    return {
      position,
      sight,
      hit: this.asset?.castRay(position, sight),
      onObject: this.state.onObject,
    };
  }

  /** One step of a policy: its command, and the view that follows. */
  step(policy, extras = {}) {
    const command = policy.step({ percept: this.percept, state: this.state, ...extras });
    this.act(command.actions);
    return { ...command, ...this.view };
  }

  run(policy, steps) {
    return Array.from({ length: steps }, () => this.step(policy));
  }

  /** Whether the positioning says that it succeeded. */
  position(positioning) {
    const maneuver = positioning(this.percept);
    for (;;) {
      const { done, value } = maneuver.next(this.percept);
      if (done) return value;
      this.act(value);
    }
  }
}

export const shareOf = (items, holds) => items.filter(holds).length / items.length;
