import { scenarioName, type ScenarioName } from '../../configs/scenarios/scenario-name.js';
import type { Config } from '../../configs/schema.js';
import { SILENT, type Progress } from '../../loggers/progress.js';
import type { Plan, Planner } from './scenario.js';

const PLANNERS: Record<ScenarioName, () => Promise<{ plan: Planner }>> = {
  objects: () => import('./objects/plan.js'),
  room: () => import('./room/plan.js'),
  frames: () => import('./frames/plan.js'),
  omniglot: () => import('./omniglot/plan.js'),
  robot: () => import('./robot/plan.js'),
};

export async function planFor(config: Config, progress: Progress = SILENT): Promise<Plan> {
  return (await PLANNERS[scenarioName(config)]()).plan(config, progress);
}
