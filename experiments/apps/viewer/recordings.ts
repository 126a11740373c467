import type { Config } from '../../../configs/schema.js';
import { inFeedingOrder, wiringOf } from '../../../configs/wiring.js';
import { boundsOf, subtract } from '../../../frameworks/geometry/vector.js';
import type { LearnedObject } from '../../../frameworks/memory/graph-memory.js';
import type { Model } from '../../../frameworks/memory/model-file.js';
import type { Answer } from '../../../loggers/results.js';
import { plural } from '../../../loggers/tables.js';
import { countNodes } from '../../../frameworks/memory/model-edits.js';
import { learnObject } from '../../scenarios/objects/learn-object.js';
import type { EpisodeSpec } from '../../scenarios/scenario.js';
import { seriesFor } from '../../scenarios/series.js';
import { isCorrect } from '../../scenarios/scoring/score-episode.js';
import { encodeNodes } from './encode.js';
import type { DrawableAssets } from './drawable-assets.js';
import type { Outcome } from './protocol.js';
import { Recorder, type Send } from './recorder.js';
import { withTaps } from './taps.js';

/** What episodes are run from. */
export interface EpisodeSource {
  readonly config: Config;
  readonly model: Model;
  readonly assets: DrawableAssets;
}

/** Runs the episodes in order, and shows the last. */
export async function recordEpisode(
  { config, model, assets }: EpisodeSource,
  specs: readonly EpisodeSpec[],
  send: Send,
): Promise<Answer> {
  const recorder = new Recorder('recognition', (name) => assets.drawn(name), send);
  const [earlier, shown] = [specs.slice(0, -1), specs[specs.length - 1]];
  const { answer, rows } = await withTaps(config, recorder, async (tapped) => {
    const series = await seriesFor(tapped, model, assets);
    recorder.enabled = false;
    for (const spec of earlier) {
      const text = `Episode ${shown.episode} builds on those before it. Running ${spec.episode}…`;
      await send({ kind: 'status', text });
      await series.run(spec, {});
      if (config.task !== 'evaluate') series.endEpisode?.();
    }
    recorder.enabled = true;
    return series.run(shown, {});
  });
  await send({ kind: 'outcome', ...outcomeOf(answer, rows.at(-1)?.learned_as ?? null) });
  return answer;
}

function outcomeOf(answer: Answer, learnedAs: string | null): Outcome {
  const { primary_performance: result, rotation_error: error, most_likely_object: named } = answer;
  const steps = plural(answer.monty_matching_steps, 'step');
  const detail = [
    result.endsWith('_mlh') ? `Best guess when time ran out, after ${steps}` : `After ${steps}`,
    error === null ? [] : `${error.toFixed(1)}° from the true rotation`,
    learnedAs === null ? [] : `learned as ${learnedAs}`,
  ]
    .flat()
    .join(' · ');
  if (named === null || result === 'no_match')
    return { tone: 'plain', headline: 'Not one that it knows', detail };
  return isCorrect(result)
    ? { tone: 'good', headline: `Recognised: ${named}`, detail }
    : { tone: 'bad', headline: `Mistaken for: ${named}`, detail };
}

/** The lowest module learns an object afresh. */
export async function recordTraining(
  { config, model, assets }: EpisodeSource,
  name: string,
  send: Send,
): Promise<LearnedObject> {
  const recorder = new Recorder('lesson', (each) => assets.drawn(each), send);
  const [{ id }] = inFeedingOrder(wiringOf(config));
  const asset = await assets.load(name);
  const { object, rows } = await withTaps(
    { ...config, task: 'pretrain', drivingGoal: null },
    recorder,
    (tapped) => learnObject(tapped, id, model, name, asset),
  );
  const detail = `${plural(countNodes(object), 'node')}, from ${plural(rows.length, 'rotation')}`;
  await send({ kind: 'outcome', tone: 'good', headline: `Learned: ${name}`, detail });
  return object;
}

export function recordModel(object: LearnedObject, send: Send): Promise<void> {
  const { name } = object;
  const { min, max } = boundsOf([...object.channels.values()].at(0)?.locations ?? []);
  const size = subtract(max, min).map((metres) => Math.max(0, 100 * metres).toFixed(1));
  const detail = `${plural(countNodes(object), 'node')} · ${size.join(' × ')} cm`;
  const empty = { objects: [], meshes: [], modules: [] };
  return send(
    { kind: 'scene', mode: 'model', subject: name, models: [name], ...empty },
    { kind: 'cloud', model: 0, ...encodeNodes(object) },
    { kind: 'outcome', tone: 'plain', headline: name, detail },
  );
}
