// Runs in the page: a whole Monty learns solids by touch, and another meets them through a camera.
import { createMonty, decodeModel, encodeModel, lookAt, surfaceState } from 'monty-ts';
import { robotBefore } from '../support/analytic-robot.js';

function episode(monty, sense, options) {
  monty.startEpisode(options);
  let step = monty.step(sense());
  while (!step.done) step = monty.step(sense(step.move));
  return monty.endEpisode().verdict;
}

const touching = (robot) => (move) => {
  const hit = robot.probe(move?.from ?? [0, 0.2, 0], move?.to ?? [0, 0, 0]);
  if (hit) return { state: surfaceState(hit.point, hit.normal), pose: move?.pose };
  return hit === null ? null : { miss: true };
};

const seeing = (robot) => (move) => robot.photograph(move?.pose ?? lookAt([0, 0, 0.2], [0, 0, 0]));

globalThis.learnAndRecognise = (names, pose) => {
  const hand = createMonty();
  for (const label of names) episode(hand, touching(robotBefore(label)), { label });
  const model = decodeModel(encodeModel(hand.model()), 'the model');
  const eye = createMonty({ agent: { type: 'distant', range: 0.15 } }, model);
  return names.map((name) => episode(eye, seeing(robotBefore(name, pose))));
};
