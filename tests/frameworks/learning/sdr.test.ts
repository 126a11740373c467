import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { sdrSchema } from '../../../configs/module-schemas.js';
import { overlap } from '../../../frameworks/cmp/object-id.js';
import { IDENTITY } from '../../../frameworks/geometry/pose.js';
import { Random } from '../../../frameworks/geometry/random.js';
import { range } from '../../../frameworks/geometry/scalar.js';
import { InputError } from '../../../frameworks/input/input-error.js';
import { GraphLM } from '../../../frameworks/learning/graph-lm.js';
import {
  largestEntries,
  vectorFromText,
  vectorToText,
} from '../../../frameworks/learning/sdr/dense-code.js';
import { SdrEncoder } from '../../../frameworks/learning/sdr/sdr-encoder.js';
import { withSdrOutput } from '../../../frameworks/learning/sdr/sdr-output.js';
import { TargetOverlaps } from '../../../frameworks/learning/sdr/target-overlaps.js';
import { decodeModel, encodeModel } from '../../../frameworks/memory/model-file.js';
import { sdrLog } from '../../../loggers/sdr-log.js';
import { CLASSIC, makerOf } from './kinds.js';
import { DOME, objectsOf, painted, posed, SADDLE } from './shapes.js';

const DEFAULTS = sdrSchema.parse({});

describe('the encoder', () => {
  const target = (a, b, bits) => ({ objects: [a, b], overlap: bits, samples: 1 });
  const shared = (encoder, a, b) => overlap(encoder.sdrOf(a), encoder.sdrOf(b));

  it('takes the largest entries, as sorting does, and keeps a vector as text', () => {
    fc.assert(
      fc.property(
        fc.int16Array({ minLength: 5 }),
        fc.integer({ min: 1, max: 5 }),
        (vector, count) => {
          const sorted = range(vector.length).sort((a, b) => vector[b] - vector[a]);
          expect(largestEntries(vector, count)).toEqual(
            sorted.slice(0, count).sort((a, b) => a - b),
          );
          expect(vectorFromText(vectorToText(vector))).toEqual(vector);
        },
      ),
      { seed: 1 },
    );
  });

  it('brings overlaps from chance to their targets, and down again', () => {
    const encoder = new SdrEncoder(DEFAULTS);
    encoder.setObjects(new Set('abcd'));
    expect(shared(encoder, 'a', 'b')).toBeLessThan(5);
    for (const bits of [32, 8]) {
      const targets = [
        target('a', 'b', bits),
        target('c', 'd', 15),
        target('a', 'c', 2),
        target('b', 'd', 2),
      ];
      encoder.train(targets);
      for (const { objects, overlap: wanted } of targets)
        expect(Math.abs(shared(encoder, ...objects) - wanted)).toBeLessThanOrEqual(2);
    }
    expect(new Set(encoder.sdrOf('a')).size).toBe(41);
  });

  it('holds an older code still at a stability of 1, and only then', () => {
    const kept = (stability) => {
      const encoder = new SdrEncoder({ ...DEFAULTS, stability });
      encoder.setObjects(new Set(['old']));
      const before = encoder.sdrOf('old');
      encoder.setObjects(new Set(['old', 'new']));
      encoder.train([target('old', 'new', 30)]);
      expect(shared(encoder, 'old', 'new')).toBeGreaterThan(27);
      return overlap(before, encoder.sdrOf('old'));
    };
    expect(kept(1)).toBe(41);
    expect(kept(0)).toBeLessThan(30);
  });
});

it('maps evidence linearly to target overlaps, and averages both orders of a pair', () => {
  const targets = new TargetOverlaps({ onBits: 40, maxSimilarity: 1, evidenceRange: null });
  const episode = (evidence) => targets.addEvidence(new Map(Object.entries(evidence)), 10);
  expect([episode({ a: 10, b: 5, c: -10 }), episode({ a: 1, b: 4, c: 0 })]).toEqual(['a', 'b']);
  expect([episode({ a: 3, b: 3, c: 3 }), episode({ a: 3 })]).toEqual([undefined, undefined]);
  const byPair = targets.pairs.map(({ objects, overlap }) => [
    objects.toSorted().join(''),
    overlap,
  ]);
  expect(Object.fromEntries(byPair)).toEqual({ ab: (30 + 10) / 2, ac: 0, bc: 0 });
});

describe('a module with SDRs', () => {
  const PATHS = { red: painted(DOME, 0), green: painted(DOME, 0.3), saddle: painted(SADDLE, 0.6) };
  const make = makerOf({
    ...CLASSIC,
    classic: { bursts: null, xPercentThreshold: 2, minSteps: 6 },
    sdr: {},
  });
  const tour = (path) => posed(range(7).map((step) => path[(30 + 53 * step) % 144]));

  function show(module, name) {
    module.startEpisode({ random: new Random(1) });
    for (const state of tour(PATHS[name])) module.matchingStep({ states: [state] });
  }

  function schooled(module = make({ id: 'child', objects: objectsOf(PATHS) })) {
    for (const name in PATHS) {
      show(module, name);
      module.endEpisode();
    }
    return module;
  }

  it('outputs a code that overlaps most with that of the object it could be taken for', () => {
    const module = schooled();
    show(module, 'red');
    const code = module.output().feature('objectId');
    const { objects, sdrs, overlaps, history } = sdrLog(module.learned().state);
    expect([objects, sdrs[0]]).toEqual([Object.keys(PATHS), code]);
    expect(overlaps[0][1]).toBeGreaterThan(overlaps[0][2] + 8);
    expect(history.map((each) => each.most_likely_object)).toEqual(objects);
  });

  it.for([
    ['default', {}],
    ['classic', CLASSIC],
  ])('is scored by overlap in a parent with the %s matcher', ([, learning]) => {
    const child = schooled();
    show(child, 'red');
    const output = child.output();
    const inputs = (state, part) => ({
      states: [
        state,
        output.with({
          location: state.location,
          nonMorphologicalFeatures: { objectId: child.objectIdOf(part) },
        }),
      ],
    });
    // Two wholes of one shape and colour, neither of which has the part that is then shown.
    const winner = (parts) => {
      const parent = makerOf(learning)({ id: 'parent', objects: [] });
      for (const part of parts) {
        parent.startEpisode({
          random: new Random(1),
          label: { object: `with ${part}`, objectToBody: IDENTITY },
        });
        for (const state of DOME) parent.exploratoryStep(inputs(state, part));
        parent.updateMemory();
      }
      parent.startEpisode({ random: new Random(1) });
      for (const step of range(12))
        parent.matchingStep(inputs(DOME[(30 + 53 * step) % 144], 'red'));
      return parent.verdict().mostLikely.object;
    };
    expect([winner(['green', 'saddle']), winner(['saddle', 'green'])]).toEqual([
      'with green',
      'with green',
    ]);
  });

  it('goes on learning after it is saved and loaded exactly as if it had not been', () => {
    const module = schooled();
    const loaded = make(
      decodeModel(encodeModel({ modules: [module.learned()] }), 'model').modules[0],
    );
    expect(schooled(loaded).learned().state).toEqual(schooled(module).learned().state);
  });

  it('forwards every method of the module, and has no optional one that the module lacks', () => {
    const methods = Object.getOwnPropertyNames(GraphLM.prototype).filter(
      (name) => name !== 'constructor',
    );
    const calls = [];
    const spy = (name) =>
      function (...given) {
        calls.push([name, this === module, given]);
        return name === 'learned' ? { objects: [] } : name === 'output' ? undefined : name;
      };
    const module = Object.fromEntries([...methods, 'endEpisode'].map((name) => [name, spy(name)]));
    const wrapped = withSdrOutput(module, DEFAULTS);
    for (const name of Object.keys(module).filter((each) => each !== 'objectIdOf')) {
      const given = ['learned', 'output', 'endEpisode'].includes(name) ? [] : [{}];
      const result = wrapped[name](...given);
      expect(calls.splice(0)).toContainEqual([name, true, given]);
      if (given.length > 0 && name !== 'startEpisode') expect(result).toBe(name);
    }
    const bare = withSdrOutput({ id: 'bare' }, DEFAULTS);
    expect([bare.id, bare.drive, 'sendVote' in bare]).toEqual(['bare', undefined, false]);
  });

  it('refuses saved codes of another size', () => {
    expect(() => makerOf({ sdr: { onBits: 20 } })(schooled().learned())).toThrow(
      '"learning.sdr.onBits"',
    );
  });

  it('loads damaged codes, or refuses them with an input error', () => {
    const small = makerOf({ ...CLASSIC, sdr: { length: 16, onBits: 3 } });
    const learned = schooled(small({ id: 'child', objects: objectsOf(PATHS) })).learned();
    const random = new Random(1);
    const damage = (value) => {
      if (typeof value !== 'object' || random.chance(0.15))
        return random.pick([null, -1, 0, 1e9, 0.5, '', 'AAAA', 'AA==', 'red', [], {}, true]);
      const key = random.pick(Object.keys(value));
      return Object.assign(structuredClone(value), { [key]: damage(value[key]) });
    };
    const outcomes = range(300).map(() => {
      const state = { sdr: damage(learned.state.sdr) };
      try {
        const module = small({ ...learned, state });
        sdrLog(module.learned().state);
        return module.objectIdOf('red').length;
      } catch (error) {
        return error instanceof InputError ? 'refused' : error;
      }
    });
    expect(new Set(outcomes)).toEqual(new Set([3, 'refused']));
  });
});
