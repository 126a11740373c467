import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { checkEnvironment } from '../../../../frameworks/environments/conformance.js';
import {
  OmniglotEnvironment,
  PEN_PATCH,
} from '../../../../frameworks/environments/omniglot/omniglot-environment.js';
import { Random } from '../../../../frameworks/geometry/random.js';
import { IDENTITY } from '../../../../frameworks/geometry/pose.js';
import { distance, dot } from '../../../../frameworks/geometry/vector.js';
import { deformableLM } from '../../../../frameworks/learning/deformable/deformable-lm.js';
import { strokeSensorModule } from '../../../../frameworks/sensors/stroke/stroke-sensor-module.js';
import { drawn, LETTERS, written } from './pages.js';

const { agentId } = PEN_PATCH;
const advance = (rotationDegrees) => [{ action: 'look_up', agentId, rotationDegrees }];

function pageWith(strokes, options = {}) {
  const environment = new OmniglotEnvironment({ drawings: () => drawn(strokes), ...options });
  environment.addObject({ name: 'page' });
  return environment;
}

function trace(strokes, laps) {
  const environment = pageWith(strokes);
  const sensor = strokeSensorModule({ id: 'patch', address: PEN_PATCH, range: 0.2 });
  return Array.from({ length: Math.ceil((laps * environment.pathLength) / 3) }, (_, step) => {
    const observations = step === 0 ? environment.reset() : environment.step(advance(3));
    const percept = { observations, proprioception: environment.proprioception() };
    return sensor.step(percept, { motorOnly: false, attending: false });
  });
}

describe('OmniglotEnvironment', () => {
  it('conforms', () =>
    checkEnvironment(() => new OmniglotEnvironment({ drawings: () => drawn(written(LETTERS.T)) }), {
      object: { name: 'T' },
    }));

  it('steps through the recorded points, without those near the border, and starts again', () => {
    const environment = pageWith(
      [
        [
          [5, 50],
          [20.7, 50],
          [30, 50],
        ],
        [
          [40, 60],
          [96, 60],
        ],
      ],
      { sampling: 'recorded' },
    );
    const columns = [0.2, 1.9, 1, 2].map((amount) => {
      environment.step(advance(amount));
      return Math.round(1000 * environment.proprioception()[agentId].sensors.patch.position[0]);
    });
    expect(columns).toEqual([30, 40, 20, 40]);
  });

  it('has a point for each pixel travelled, however fast the pen was', () => {
    expect(
      pageWith([
        [
          [20, 20],
          [20, 20],
          [50, 60],
        ],
      ]).pathLength,
    ).toBe(51);
  });

  it("shows ink at Monty's depths", () => {
    const environment = pageWith(
      written([
        [
          [20, 50],
          [80, 50],
        ],
      ]),
    );
    const { depth, valid } = environment.step(advance(30))[agentId].patch.depthImage();
    const column = (image) => [2, 3, 4, 5].map((row) => image[10 * row + 5]);
    expect(column(valid)).toEqual([0, 0, 1, 1]);
    // A Gaussian of σ = 0.5 puts 0.1065 of its weight one pixel to each side.
    [1.2, 1.093, 0.307, 0.2].forEach((value, at) =>
      expect(column(depth)[at]).toBeCloseTo(value, 2),
    );
  });

  it('refuses strokes that miss the page', () => {
    expect(() => pageWith([[[50, -50]]])).toThrow(/miss its image/);
  });
});

it('the stroke sensor follows a circle by its tangent', () => {
  for (const { location, poseVectors } of trace(written(LETTERS.O), 1).slice(1)) {
    const [x, y] = [location[0] - 0.052, location[1] + 0.052];
    expect(Math.abs(Math.hypot(x, y) - 0.028)).toBeLessThan(0.0015);
    expect(dot(poseVectors[1], [-y, x, 0]) / Math.hypot(x, y)).toBeGreaterThan(0.97);
  }
});

describe('the deformable module', () => {
  const module = deformableLM('LM_0');
  for (const [object, strokes] of Object.entries(LETTERS)) {
    module.startEpisode({ random: new Random(), label: { object, objectToBody: IDENTITY } });
    for (const state of trace(written(strokes), 1)) module.exploratoryStep({ states: [state] });
    module.updateMemory();
  }
  const read = (strokes, reader = module) => {
    reader.startEpisode({ random: new Random() });
    for (const state of trace(strokes, 3))
      if (!reader.verdict().terminalState) reader.matchingStep({ states: [state] });
    return reader.verdict();
  };

  it('reads letters that are scaled, slanted, wavy and written in another order', () => {
    const amount = (most) => fc.double({ min: -most, max: most, noNaN: true });
    const hand = fc.tuple(amount(0.2), amount(0.2), amount(0.25), amount(3), fc.boolean());
    fc.assert(
      fc.property(
        fc.constantFrom(...Object.keys(LETTERS)),
        hand,
        (name, [wide, tall, slant, wave, backwards]) => {
          const strokes = written(LETTERS[name], ([x, y]) => [
            52 + (0.9 + wide) * (x - 52) + slant * (y - 52) + wave * Math.sin(y / 12),
            52 + (0.9 + tall) * (y - 52) + wave * Math.sin(x / 12),
          ]);
          const verdict = read(
            backwards ? strokes.map((stroke) => stroke.reverse()).reverse() : strokes,
          );
          expect(verdict).toMatchObject({ terminalState: 'match', mostLikely: { object: name } });
        },
      ),
      { seed: 7, numRuns: 40 },
    );
  });

  it('finds the size and the place', () => {
    const { mostLikely } = read(written(LETTERS.O, ([x, y]) => [10 + 0.6 * x, 30 + 0.6 * y]));
    expect(mostLikely.scale).toBeCloseTo(0.6, 1);
    expect(distance(mostLikely.objectToBody.position, [0.01, -0.03, 0])).toBeLessThan(0.003);
  });

  it('waits for the rest while the pen doubles back', () => {
    const [outline, bar] = LETTERS.F;
    const retraced = [
      [...outline, ...outline.toReversed()],
      bar,
      [
        [35, 80],
        [72, 80],
      ],
    ];
    expect(read(written(retraced)).mostLikely.object).toBe('E');
  });

  it('copes with a dot, and with knowing nothing', () => {
    const states = trace([[[50, 50]]], 45);
    module.startEpisode({ random: new Random() });
    for (const state of states) module.matchingStep({ states: [state] });
    expect(module.verdict().confidence).toBeGreaterThan(0);
    expect(read(written(LETTERS.L), deformableLM('LM_0')).terminalState).toBe('no_match');
  });
});
