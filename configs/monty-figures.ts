/** What Python Monty publishes for an experiment, under the keys of our `summary.json`. */
export interface MontyFigures {
  readonly episodes: number;
  readonly correct_percent?: number;
  readonly used_mlh_percent?: number;
  readonly matching_steps_mean?: number;
  /** Degrees. */
  readonly rotation_error_mean?: number;
  readonly first_epoch_correct_percent?: number;
  readonly later_correct_percent?: number;
  readonly objects_per_graph?: number;
  readonly graphs_per_object?: number;
  /** How its experiment differs from ours, where it does. */
  readonly note?: string;
}

/** Belongs beside every comparison of steps or rotation errors. */
export const MONTY_CAVEAT =
  'Monty forgives whatever symmetry its module declares, and never stops before step 21, ' +
  'so its rotation and step figures are not measured as ours are.';

const recognition = (
  episodes: number,
  correct: number,
  timedOut: number,
  steps: number,
  degrees: number,
): MontyFigures => ({
  episodes,
  correct_percent: correct,
  used_mlh_percent: timedOut,
  matching_steps_mean: steps,
  rotation_error_mean: degrees,
});

const swapping = (correct: number, steps: number): MontyFigures => ({
  episodes: 100,
  correct_percent: correct,
  matching_steps_mean: steps,
});

const unsupervised = (
  first: number,
  later: number,
  objectsPerGraph: number,
  graphsPerObject: number,
): MontyFigures => ({
  episodes: 100,
  first_epoch_correct_percent: first,
  later_correct_percent: later,
  objects_per_graph: objectsPerGraph,
  graphs_per_object: graphsPerObject,
});

/** By preset. From the Thousand Brains Project's benchmark results of August 2026. */
export const MONTY_FIGURES: ReadonlyMap<string, MontyFigures> = new Map(
  Object.entries({
    base_config_10distinctobj_dist_agent: recognition(140, 100, 0, 28, 10.29),
    base_config_10distinctobj_surf_agent: recognition(140, 100, 0, 28, 3.64),
    randrot_noise_10distinctobj_dist_agent: recognition(100, 100, 0, 30, 16.96),
    randrot_noise_10distinctobj_dist_on_distm: recognition(100, 100, 0, 28, 12.7),
    randrot_noise_10distinctobj_surf_agent: recognition(100, 100, 0, 29, 14.43),
    randrot_10distinctobj_surf_agent: recognition(100, 100, 0, 28, 5.22),
    randrot_noise_10distinctobj_5lms_dist_agent: recognition(100, 100, 0, 39, 51.74),
    base_10simobj_surf_agent: recognition(140, 98.57, 2.14, 49, 2.39),
    randrot_noise_10simobj_dist_agent: recognition(100, 95, 26, 172, 25.11),
    randrot_noise_10simobj_surf_agent: recognition(100, 96, 22, 146, 20.5),
    randomrot_rawnoise_10distinctobj_surf_agent: recognition(100, 75, 60, 16, 83.93),
    base_10multi_distinctobj_dist_agent: {
      ...recognition(140, 79.29, 10.71, 31, 20.05),
      note: 'These are from Monty 0.4, which was given true masks.',
    },
    base_77obj_dist_agent: recognition(231, 98.27, 8.66, 75, 13.68),
    base_77obj_surf_agent: recognition(231, 100, 4.76, 43, 2.27),
    randrot_noise_77obj_dist_agent: recognition(231, 94.37, 16.02, 122, 29.87),
    randrot_noise_77obj_surf_agent: recognition(231, 98.27, 15.58, 92, 23.34),
    randrot_noise_77obj_5lms_dist_agent: recognition(77, 90.91, 0, 35, 54.09),
    unsupervised_inference_distinctobj_dist_agent: swapping(98, 97),
    unsupervised_inference_distinctobj_surf_agent: swapping(100, 99),
    surf_agent_unsupervised_10distinctobj: unsupervised(80, 98.89, 1.22, 1.1),
    surf_agent_unsupervised_10distinctobj_noise: unsupervised(80, 85.56, 1.08, 1.44),
    surf_agent_unsupervised_10simobj: unsupervised(40, 80, 2.14, 1.5),
  }),
);
