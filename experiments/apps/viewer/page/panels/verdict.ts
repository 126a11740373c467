import { plural } from '../../../../../loggers/tables.js';
import type { ModuleFrame, Outcome } from '../../protocol.js';
import { element } from '../dom.js';
import type { Moment } from '../timeline.js';

export interface Verdict extends Pick<Outcome, 'headline' | 'detail'> {
  readonly title: string;
  readonly tone?: Outcome['tone'];
  /** Of the meter, from 0 to 1. */
  readonly fill?: number;
}

export function showVerdict({ title, headline, detail, tone = 'plain', fill = 0 }: Verdict): void {
  element('#verdict').dataset.tone = tone;
  element('#verdict h2').textContent = title;
  element('#verdict strong').textContent = headline;
  element('#verdict p').textContent = detail;
  element('#verdict .meter div').style.width = `${100 * fill}%`;
}

export function verdictAt({ timeline, at, module }: Moment): Verdict {
  const { header, frames, outcome } = timeline;
  if (outcome && at === frames.length - 1) return { title: 'Result', ...outcome, fill: 1 };
  const { learned, turn, observations, modules } = frames[at];
  if (!learned) {
    const title = header.modules.length > 1 ? `Belief of ${header.modules[module].id}` : 'Belief';
    return { title, ...belief(modules[module], header.models) };
  }
  const kept = `${plural(observations, 'observation')} kept`;
  return {
    title: 'Learning',
    headline: 'Exploring the surface',
    detail: header.mode === 'lesson' ? `Rotation ${turn + 1} · ${kept}` : kept,
    fill: outcome ? at / frames.length : 0,
  };
}

function belief(
  { leader, hypotheses, confidence, decision }: ModuleFrame,
  names: readonly string[],
): Omit<Verdict, 'title'> {
  if (decision === 'no_match')
    return { headline: 'Nothing fits', detail: 'No known object explains it' };
  if (!leader) return { headline: 'No idea yet', detail: 'Gathering readings to search with' };
  const objects = plural(new Set([leader, ...hypotheses].map(({ model }) => model)).size, 'object');
  const poses = plural(Math.max(1, hypotheses.length), 'pose');
  const adverb = decision ? 'Settled on' : confidence > 0.75 ? 'Probably' : 'Perhaps';
  return {
    headline: `${adverb}: ${names[leader.model]}`,
    detail: `${poses} of ${objects} left · ${Math.round(100 * confidence)}% sure`,
    fill: confidence,
  };
}
