// Runs in the page: a fingertip, wired from frameworks/ alone, learns objects and then meets them.
import { ACTION_SPACES } from '../../frameworks/embodiment/actions.js';
import {
  informedDataLoader,
  perObjectDataLoader,
} from '../../frameworks/environments/data-loaders.js';
import { EnvironmentDataset } from '../../frameworks/environments/dataset.js';
import { runEpisode } from '../../frameworks/monty/run-episode.js';
import { decodeModel, encodeModel, fromEuler, Random } from '../../configs/index.js';
import { defaultMatcher } from '../../frameworks/learning/evidence/default-matcher.js';
import { GraphLM } from '../../frameworks/learning/graph-lm.js';
import { GraphMemory } from '../../frameworks/memory/graph-memory.js';
import { GridObjectModel } from '../../frameworks/memory/grid-object-model.js';
import { Monty } from '../../frameworks/monty/monty.js';
import { withJumps } from '../../frameworks/motor/jumps.js';
import { touchObject } from '../../frameworks/motor/positioning.js';
import { wandering } from '../../frameworks/motor/steering.js';
import { SurfacePolicy } from '../../frameworks/motor/surface-policy.js';
import { surfaceSensorModule } from '../../frameworks/sensors/patch-sensor-module.js';
import { generateMesh } from '../../frameworks/simulator/generated/generate-mesh.js';
import { ObjectAsset } from '../../frameworks/simulator/object-asset.js';
import { Simulator } from '../../frameworks/simulator/simulator.js';

const patch = { agentId: 'hand', sensorId: 'patch' };
const [range, reach] = [0.025, 0.05];
const hand = {
  id: 'hand',
  position: [0, 0, 0.1],
  actionSpace: ACTION_SPACES.surface,
  sensors: [
    { id: 'patch', width: 64, height: 64, zoom: 10, far: reach },
    { id: 'finder', width: 64, height: 64, position: [0, 0, 0.03] },
  ],
};

function learner(settings, objects) {
  const features = [0.1, 0.1, 0.15].map((error, component) => ({
    feature: 'hsv',
    component,
    error,
    weight: 1,
  }));
  return new GraphLM({
    id: 'LM_0',
    memory: new GraphMemory((nodes) => new GridObjectModel(settings.grid, nodes), objects),
    coverage: { coarsestSpacing: 0.016, finestSpacing: 0.004 },
    matcher: defaultMatcher({ ...settings, errors: { location: 0.002, normal: 0.05, features } }),
  });
}

async function meet(module, name, euler, labelled) {
  const random = new Random(name, ...euler);
  const pose = { position: [0, 0, 0], rotation: fromEuler(euler) };
  const asset = new ObjectAsset(generateMesh(name));
  const world = new EnvironmentDataset(new Simulator({ agents: [hand], assets: () => asset }));
  const positioning = touchObject({ patch, range, viewFinderId: 'finder' });
  const steering = wandering(0.1, random);
  const walk = new SurfacePolicy({ patch, range, stepLength: 0.008, steering, positioning });
  const sensor = surfaceSensorModule({ id: 'patch', address: patch, features: ['hsv'] });
  const monty = new Monty(
    {
      sensors: [{ module: sensor, address: patch, reach }],
      learners: [{ module, inputs: ['patch'] }],
      agents: [
        { agentId: 'hand', guideId: 'patch', policy: withJumps(walk, { agentId: 'hand', range }) },
      ],
    },
    {
      random,
      label: labelled ? { object: name, objectToBody: pose } : undefined,
      limits: {
        minMatchingSteps: 0,
        maxMatchingSteps: 200,
        maxExploratorySteps: labelled ? 1000 : 0,
      },
    },
  );
  const loader = informedDataLoader(perObjectDataLoader(world, [{ name, ...pose }]), [positioning]);
  await runEpisode(monty, loader, { random, maxTotalSteps: 3000 });
  return monty;
}

/** @param settings a config's `learning` section */
globalThis.learnAndRecognise = async (settings, names, euler) => {
  const pupil = learner(settings, []);
  for (const name of names) (await meet(pupil, name, [0, 0, 0], true)).updateMemories();
  const { modules } = decodeModel(encodeModel({ modules: [pupil.learned()] }), 'the model');
  const judge = learner(settings, modules[0].objects);
  const verdicts = [];
  for (const name of names) verdicts.push((await meet(judge, name, euler, false)).verdict());
  return verdicts;
};
