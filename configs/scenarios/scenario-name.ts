import type { Config } from '../schema.js';

/** The config sections that each put the experiment into another kind of world. */
export const SCENARIO_KEYS = ['room', 'frames', 'omniglot', 'robot'] as const;

export type ScenarioName = (typeof SCENARIO_KEYS)[number] | 'objects';

export function scenarioName(config: Config): ScenarioName {
  return SCENARIO_KEYS.find((key) => config[key] !== null) ?? 'objects';
}
