import { messageOf } from '../../../../frameworks/input/input-error.js';
import { element } from './dom.js';
import { EvidencePanel } from './panels/evidence.js';
import { showMemory } from './panels/memory.js';
import { listModules, showModules } from './panels/modules.js';
import { showPatch } from './panels/patch.js';
import { showVerdict, verdictAt } from './panels/verdict.js';
import type { Player } from './player.js';
import type { Moment, Timeline } from './timeline.js';
import { WorldView } from './world/world-view.js';

const SUBJECTS = { recognition: 'Shown', lesson: 'Learning', model: 'Learned model' };

const CAPTIONS = {
  recognition: 'Monty is not told what this is. It senses one small patch at a time.',
  lesson: 'Monty keeps what it senses at each place: colour, slope and curvature.',
  model: 'Each dot is a node: a place on the surface, with what was sensed there.',
};

/** Keeps the 3D view and the panels in step with the player. */
export class Screen {
  private readonly player: Player;
  private readonly world: WorldView | undefined;
  private readonly evidence: EvidencePanel = new EvidencePanel();
  private timeline: Timeline | undefined;
  private module: number = 0;
  /** What was last drawn, so that a still picture costs nothing. */
  private drawn: { world?: string; panels?: string } = {};

  constructor(player: Player) {
    this.player = player;
    try {
      this.world = new WorldView();
    } catch (error) {
      element('#hint').textContent = `The 3D view needs WebGL. ${messageOf(error)}`;
    }
  }

  /** Without a timeline, the screen is left waiting for one. */
  open(timeline: Timeline | undefined): void {
    this.timeline = timeline;
    this.module = Math.min(
      this.module,
      Math.max(1, timeline?.header.modules.length ?? Infinity) - 1,
    );
    this.drawn = {};
    this.player.load(timeline);
    this.world?.open(timeline);
    this.evidence.clear();
    element('#memory > div').replaceChildren();
    element('#subject h2').textContent = timeline ? SUBJECTS[timeline.header.mode] : '';
    element('#subject strong').textContent = timeline?.header.subject ?? '';
    element('#subject p').textContent = timeline ? CAPTIONS[timeline.header.mode] : '';
    if (!timeline) return;
    document.body.dataset.mode = timeline.header.mode;
    listModules(timeline, (module) => (this.module = module));
  }

  say(headline: string, detail: string): void {
    showVerdict({ title: 'Status', headline, detail });
  }

  /** @param seconds since the last call */
  draw(seconds: number): void {
    const { timeline, module, player } = this;
    const moment = timeline && timeline.frames.length > 0 && { timeline, module, at: player.frame };
    const world = [player.position, module, Boolean(moment)].join();
    const panels = [
      player.frame,
      module,
      timeline?.frames.length,
      timeline?.outcome?.headline,
    ].join();
    if (moment && world !== this.drawn.world) this.world?.show(moment, player.position % 1);
    if (panels !== this.drawn.panels) {
      player.showPosition();
      if (moment) this.showPanels(moment);
      else if (timeline?.outcome)
        showVerdict({ title: SUBJECTS[timeline.header.mode], ...timeline.outcome });
    }
    this.drawn = { world, panels };
    if (moment && player.playing) this.world?.drift(seconds);
    this.world?.draw();
  }

  private showPanels(moment: Moment): void {
    const { timeline, at, module } = moment;
    showVerdict(verdictAt(moment));
    showPatch(timeline.frames[at].modules[module]);
    showModules(moment);
    if (timeline.header.mode === 'lesson') return;
    const ranking = timeline.ranking(at, module);
    this.evidence.show(moment, ranking);
    showMemory(moment, ranking);
  }
}
