import { describe, expect, it } from 'vitest';
import { mergeLayers } from '../../../configs/layers.js';
import { preset } from '../../../configs/presets.js';
import { resolveConfig } from '../../../configs/resolve.js';
import { evaluate } from '../../../experiments/run/evaluate.js';
import { pretrain } from '../../../experiments/run/pretrain.js';
import { decodeModel, encodeModel } from '../../../frameworks/memory/model-file.js';
import { sdrLog } from '../../../loggers/sdr-log.js';
import { realData } from '../../support/files.js';

const INLINE = { workers: 1 };
const ROTATIONS = [
  [0, 0, 0],
  [35, 45, 0],
];

const configOf = (name, ...changes) => resolveConfig(mergeLayers(preset(name), ...changes), name);

const SMALL = {
  objects: { dataset: 'generated', up: 'y', names: ['mug', 'bottle'] },
  episodes: { epochs: 1 },
  pretraining: { rotations: ROTATIONS },
};

describe('on generated objects', () => {
  it.for([
    ['displacement_10distinctobj_dist_agent', {}],
    ['ppf_10distinctobj_dist_agent', { episodes: { rotations: ROTATIONS.slice(1) } }],
    ['feature_10distinctobj_surf_agent', {}],
    ['salience_10distinctobj_dist_agent', { policy: { salience: { map: 'contrast' } } }],
  ])('%s names them, and answers the same from a model file', async ([name, changes]) => {
    const config = configOf(name, SMALL, changes);
    const { model } = await pretrain(config, INLINE);
    const answers = async (model) =>
      (await evaluate(config, { ...INLINE, model })).answers.map((answer) => ({
        ...answer,
        time: 0,
      }));
    const first = await answers(model);
    expect(first.map((answer) => answer.primary_performance)).toEqual(['correct', 'correct']);
    expect(await answers(decodeModel(encodeModel(model), 'model'))).toEqual(first);
  });
});

describe('on YCB', () => {
  it('gives cups more bits in common with cups than with boxes', async (context) => {
    realData(context, 'ycb');
    const config = configOf('sdr_training_10simobj', {
      objects: { names: ['c_cups', 'd_cups', 'sugar_box', 'pudding_box'] },
      pretraining: { rotations: ROTATIONS },
      learning: { sdr: { epochs: 1 } },
    });
    const { model } = await pretrain(config, INLINE);
    const { overlaps } = sdrLog(decodeModel(encodeModel(model), 'model').modules[0].state);
    const withBoxes = overlaps.slice(0, 2).flatMap((row) => row.slice(2));
    expect(overlaps[0][1]).toBeGreaterThan(Math.max(...withBoxes) + 10);
  });
});
