import { createMonty, lookAt, Random, surfaceState } from '../../../configs/index.js';
import { AT_REST, robotBefore } from '../../support/analytic-robot.js';

export { AT_REST };

/** A solid at a random pose, and the ways in which a robot may meet it. */
export function meet(name, seed, pose) {
  const random = new Random(name, seed);
  pose ??= { position: random.normalVector(0.5), rotation: random.rotation() };
  const robot = robotBefore(name, pose);
  const near = (offset) => pose.position.map((value, axis) => value + offset[axis]);
  const around = (metres) => near(random.direction().map((value) => metres * value));
  const anywhere = () => {
    const hit = robot.probe(around(0.2), near(random.normalVector(0.015)));
    return hit ? surfaceState(hit.point, hit.normal) : anywhere();
  };
  const probe = (move) => {
    if (!move) return anywhere();
    const hit = robot.probe(move.from, move.to);
    if (hit) return { state: surfaceState(hit.point, hit.normal), pose: move.pose };
    return hit === null ? null : { miss: true };
  };
  const camera = (move) => robot.photograph(move?.pose ?? lookAt(around(0.15), pose.position));
  return { ...robot, pose, random, anywhere, probe, camera };
}

export function runEpisode(monty, sense, options) {
  monty.startEpisode(options);
  let step = monty.step(sense());
  while (!step.done) step = monty.step(sense(step.move, step));
  return monty.endEpisode();
}

export const NAMES = ['slab', 'bracket', 'ball'];

let model;

/** The three solids, learned by touch. */
export function solidsModel() {
  if (model) return model;
  const monty = createMonty();
  for (const label of NAMES) runEpisode(monty, meet(label, 0, AT_REST).probe, { label });
  return (model = monty.model());
}
