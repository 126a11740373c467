import { plural } from '../../../../loggers/tables.js';
import type { Outcome } from '../../protocol.js';
import { element } from '../dom.js';
import type { Moment } from '../reel.js';

/** @param fill of the meter, from 0 to 1 */
export function writeVerdict(title: string, outcome: Outcome, fill: number): void {
  element('#verdict').dataset.tone = outcome.tone;
  element('#verdict h2').textContent = title;
  element('#verdict strong').textContent = outcome.headline;
  element('#verdict p').textContent = outcome.detail;
  element('#verdict .meter div').style.width = `${100 * fill}%`;
}

export function showVerdict({ reel, at, module }: Moment): void {
  const { scene, frames, outcome } = reel;
  const { learned, turn, observations, modules } = frames[at];
  const { leader, hypotheses, confidence, decision } = modules[module];
  const say = (title: string, headline: string, detail: string, fill: number): void =>
    writeVerdict(title, { tone: 'plain', headline, detail }, fill);
  const kept = `${plural(observations, 'observation')} kept`;
  const title = scene.modules.length > 1 ? `Belief of ${scene.modules[module].id}` : 'Belief';
  if (outcome && at === frames.length - 1) return writeVerdict('Result', outcome, 1);
  if (learned) {
    const detail = scene.mode === 'lesson' ? `Rotation ${turn + 1} · ${kept}` : kept;
    return say('Learning', 'Exploring the surface', detail, outcome ? at / frames.length : 0);
  }
  if (decision === 'no_match') return say(title, 'Nothing fits', 'No known object explains it', 0);
  if (!leader) return say(title, 'No idea yet', 'Gathering readings to search its memory with', 0);
  const objects = plural(new Set([leader, ...hypotheses].map(({ model }) => model)).size, 'object');
  const adverb = decision ? 'Settled on' : confidence > 0.75 ? 'Probably' : 'Perhaps';
  const poses = plural(Math.max(1, hypotheses.length), 'pose');
  const detail = `${poses} of ${objects} left · ${Math.round(100 * confidence)}% sure`;
  say(title, `${adverb}: ${scene.models[leader.model]}`, detail, confidence);
}
