/* Fits the view matcher's weights to rendered frames, and rewrites their file: `npm run fit`. */

import { dirname } from 'node:path';
import { frameSystem } from '../../../configs/assembly/frames.js';
import { mergeLayers } from '../../../configs/layers.js';
import { resolveConfig } from '../../../configs/resolve.js';
import { onFrames } from '../../../configs/scenarios/frames-presets.js';
import { compose } from '../../../frameworks/geometry/pose.js';
import { Random } from '../../../frameworks/geometry/random.js';
import {
  recognitionScore,
  TERMS,
  type Agreement,
} from '../../../frameworks/learning/view/scoring.js';
import { attend, type AttendedFrame } from '../../../frameworks/sensors/frame/attend.js';
import { innermostPixel } from '../../../frameworks/sensors/frame/frame.js';
import { BODY_TO_CAMERA } from '../../../frameworks/vision/frame-recognizer.js';
import { matchFrame } from '../../../frameworks/vision/match-frame.js';
import { terminalProgress } from '../../../loggers/progress.js';
import { dataFolder } from '../../io/downloads/data-folder.js';
import { writeWhole } from '../../io/files/write-file.js';
import { NEAR, renderedTrials, surfaceGap, type FrameTrial } from './frame-trials.js';
import { learnYcb } from './learned-set.js';
import { fitSoftmax, type Choice } from './softmax-fit.js';

const FILE = 'frameworks/learning/view/weights.ts';
/** Each shows every object once. None is a seed of the benchmark. */
const SEEDS = [1, 2, 3, 4, 5, 6];
/** The prior odds that an object which someone points at is a known one. */
const ODDS_OF_KNOWN = 8;
/** Weights are expected to be of about ten nats. */
const RIDGE = 0.01;

const progress = terminalProgress(process.stderr, false);
const { model, assets } = await learnYcb(dirname(dataFolder('ycb')), progress);
const system = frameSystem(resolveConfig(mergeLayers(onFrames), 'fit'));
const learned = system.knowledgeOf(model);

/** The matcher's finalists for one frame, as a choice with the true model and as one without. */
async function choicesOf(
  { name, meshToCamera }: FrameTrial,
  attended: AttendedFrame,
): Promise<Choice[]> {
  const byScore = new Map<number, Agreement>();
  const scoring = (agreement: Agreement): number => {
    const score = recognitionScore(agreement);
    byScore.set(score, agreement);
    return score;
  };
  const termsOf = ({ evidence }: { evidence: number }): number[] => [
    1,
    ...TERMS.map((term) => byScore.get(evidence)?.[term] ?? NaN),
  ];
  const { monty } = await matchFrame(system, learned, attended, { scoring });
  const finalists = monty.parts.learners[0].module.hypotheses?.() ?? [];
  const wrong = finalists.filter(({ object }) => object !== name).map(termsOf);
  const leftOut = { options: wrong, right: -1, weight: 1 / ODDS_OF_KNOWN };
  const found = finalists.find(({ object }) => object === name);
  const asset = assets.get(name);
  if (!found || !asset) return [leftOut];
  const pose = compose(BODY_TO_CAMERA, compose(found.objectToBody, asset.meshToObject));
  if (surfaceGap(asset, pose, meshToCamera) > NEAR) return [leftOut];
  return [leftOut, { options: [termsOf(found), ...wrong], right: 0, weight: 1 }];
}

const choices: Choice[] = [];
const task = progress.start('Matching rendered frames', SEEDS.length);
for (const seed of SEEDS) {
  for (const trial of renderedTrials(assets, new Random(seed, 'fit'), true)) {
    const { frame, mask } = trial;
    for (const attention of [{ mask }, { at: innermostPixel(mask, frame.width) }])
      choices.push(...(await choicesOf(trial, attend(frame, attention))));
  }
  task.advance();
}
task.finish();

const [bias, ...weights] = fitSoftmax(choices, 1 + TERMS.length, RIDGE).map((nats) =>
  Number(nats.toFixed(1)),
);
const text = `/* Nats. Written by \`npm run fit\`, from rendered frames alone. */

export const BIAS = ${bias};
export const WEIGHTS = {
${TERMS.map((term, at) => `  ${term}: ${weights[at]},\n`).join('')}};
`;
writeWhole(FILE, text);
console.log(`${FILE}, from ${choices.length} choices:\n\n${text}`);
