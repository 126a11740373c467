import { describe, expect, it } from 'vitest';
import { ACTION_SPACES } from '../../../frameworks/embodiment/actions.js';
import { checkEnvironment } from '../../../frameworks/environments/conformance.js';
import { invert } from '../../../frameworks/geometry/pose.js';
import { checkLearningModule } from '../../../frameworks/learning/conformance.js';
import { Simulator } from '../../../frameworks/simulator/simulator.js';
import { block } from '../motor/world.js';
import { CLASSIC, DISPLACEMENT, FEATURE, makerOf, PPF } from './kinds.js';

/** The same part with some members replaced. `changes` is given the part. */
function altered(part, changes) {
  const own = changes(part);
  return new Proxy(part, {
    get(_, key) {
      if (key in own) return own[key];
      return typeof part[key] === 'function' ? part[key].bind(part) : part[key];
    },
  });
}

describe('checkLearningModule', () => {
  it.for(
    Object.entries({
      'the default matcher': {},
      'a changing world': { world: 'changing' },
      'a cluttered world': { world: 'cluttered' },
      'a composite world': { world: 'composite' },
      'the classic matcher': CLASSIC,
      'the classic matcher without bursts': { ...CLASSIC, classic: { bursts: null } },
      'point-pair features': PPF,
      features: FEATURE,
      SDRs: { sdr: {} },
      'SDRs on the classic matcher': { ...CLASSIC, sdr: {} },
    }),
  )('passes %s', async ([, learning]) => {
    await expect(checkLearningModule(makerOf(learning))).resolves.toBeUndefined();
  });

  it('passes displacements only if it is told that they do not turn', async () => {
    await checkLearningModule(makerOf(DISPLACEMENT), { rotationInvariant: false });
    await expect(checkLearningModule(makerOf(DISPLACEMENT))).rejects.toThrow('takes "dome" for');
  });

  const withVerdict = (change) => (module) => ({
    verdict: () => ({ ...module.verdict(), ...change(module.verdict()) }),
  });
  let calls = 0;

  it.for([
    ['It lacks verdict.', () => ({ verdict: undefined })],
    ['its id is "mine"', () => ({ id: 'mine' })],
    ["did not return the label's object", () => ({ updateMemory: () => undefined })],
    [
      'must return true or false',
      (lm) => ({ matchingStep: (input) => void lm.matchingStep(input) }),
    ],
    ['confidence is 100', withVerdict(() => ({ confidence: 100 }))],
    ['gave other verdicts', withVerdict(() => ({ confidence: 1 / ++calls }))],
    [
      'objectToBody for "dome" is off by',
      withVerdict(({ mostLikely: best }) => ({
        mostLikely: best && { ...best, objectToBody: invert(best.objectToBody) },
      })),
    ],
    [
      'matchingStep returned true for one',
      (lm) => ({
        matchingStep: ({ states }) =>
          lm.matchingStep({ states: [states[0].with({ useState: true })] }),
      }),
    ],
    ['must be best first', (lm) => ({ hypotheses: () => lm.hypotheses().toReversed() })],
    ['must return a GoalState', () => ({ proposeGoal: () => ({ location: [0, 0, 0] }) })],
    ['none that objectIdOf gives', () => ({ objectIdOf: () => [1] })],
    [
      'the receiver has no match',
      (lm) => ({
        sendVote: () => ({ ...lm.sendVote(), candidates: new Map(), ruledOut: ['dome', 'saddle'] }),
      }),
    ],
    [
      'learned() changed without updateMemory',
      (lm) => ({ learned: () => ({ ...lm.learned(), state: lm.verdict().confidence }) }),
    ],
  ])('says of a broken module: %s', async ([message, changes]) => {
    const make = makerOf(PPF);
    await expect(checkLearningModule((learned) => altered(make(learned), changes))).rejects.toThrow(
      message,
    );
  });

  it('finds a module that does not load its SDRs', async () => {
    const make = makerOf({ ...CLASSIC, sdr: { evidenceRange: 100 } });
    await expect(
      checkLearningModule((learned) => make({ ...learned, state: undefined })),
    ).rejects.toThrow(
      /^The learning module does not conform:\n- It must give the same answers after it is saved and loaded\.[^\n]*$/,
    );
  });
});

describe('checkEnvironment', () => {
  const object = { name: 'block' };
  const asset = block(0.05, 0.05, 0.05);
  const simulator = (actionSpace = ACTION_SPACES.distant) =>
    new Simulator({
      agents: [
        {
          id: 'agent',
          position: [0, 0, 0.1],
          actionSpace,
          sensors: [{ id: 'eye', width: 16, height: 12 }],
        },
      ],
      assets: () => asset,
    });

  it.for(['distant', 'surface'])('passes the simulator with a %s agent', async (type) => {
    await expect(
      checkEnvironment(() => simulator(ACTION_SPACES[type]), { object }),
    ).resolves.toBeUndefined();
  });

  it('passes one that answers later, with actions of its own', async () => {
    const create = async () =>
      altered(simulator(), (world) => ({
        actionSpaces: { agent: ['nod'] },
        step: async (actions) =>
          world.step(
            actions.map((each) => (each.action === 'nod' ? { ...each, action: 'look_up' } : each)),
          ),
      }));
    await checkEnvironment(create, {
      actions: [{ action: 'nod', agentId: 'agent', rotationDegrees: 3 }],
    });
    await expect(checkEnvironment(create)).rejects.toThrow('Pass "actions" that do');
  });

  const withEye = (change) => (world) => ({
    reset: () => ({ agent: { eye: altered(world.reset().agent.eye, change) } }),
  });

  it.for([
    ['It lacks close.', () => ({ close: undefined })],
    ['no observations for "agent"', () => ({ reset: () => ({}) })],
    [
      'no valid pose for the sensor "eye"',
      (world) => ({
        proprioception: () => ({ agent: { ...world.proprioception().agent, sensors: {} } }),
      }),
    ],
    [
      'must each have 16 × 12 values',
      withEye(() => ({ depthImage: () => ({ depth: [], valid: [] }) })),
    ],
    [
      'Pixel 0 of "eye" has valid 1 and depth 0',
      withEye(() => ({
        depthImage: () => ({ depth: new Float32Array(192), valid: new Uint8Array(192).fill(1) }),
      })),
    ],
    ['three numbers from 0 to 255', withEye(() => ({ color: () => [0, 0, 0, 255] }))],
    ['differs from that after the first reset', (world) => ({ reset: () => world.step([]) })],
    [
      'It accepted {"action":"no_such_action"}',
      (world) => ({ step: (actions) => world.step(actions.slice(0, 1)) }),
    ],
    [
      'the action before the one that it refused',
      (world) => ({
        step: (actions) => actions.reduce((_, each) => world.step([each]), world.step([])),
      }),
    ],
    [
      'make a new one each step',
      (world) => {
        const shared = {};
        return { proprioception: () => Object.assign(shared, world.proprioception()) };
      },
    ],
    ['no sensor sees "block"', () => ({ addObject: () => 1 })],
    ['still seen after removeAllObjects', () => ({ removeAllObjects() {} })],
    [
      'closed twice. Already closed',
      () => {
        let closes = 0;
        return { close: () => closes++ && Promise.reject(new Error('Already closed')) };
      },
    ],
  ])('says of a broken environment: %s', async ([message, changes]) => {
    await expect(checkEnvironment(() => altered(simulator(), changes), { object })).rejects.toThrow(
      message,
    );
  });
});
