import { messageOf } from '../../../../frameworks/input/input-error.js';
import { element } from './dom.js';
import { EvidencePanel } from './panels/evidence.js';
import { showMemory } from './panels/memory.js';
import { listModules, showModules } from './panels/modules.js';
import { showPatch } from './panels/patch.js';
import { showVerdict, verdictAt } from './panels/verdict.js';
import type { Player } from './player.js';
import type { Moment, Reel } from './timeline.js';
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
  private reel: Reel | undefined;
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

  /** Without a reel, the screen is left waiting for one. */
  open(reel: Reel | undefined): void {
    this.reel = reel;
    this.module = Math.min(this.module, Math.max(1, reel?.scene.modules.length ?? Infinity) - 1);
    this.drawn = {};
    this.player.load(reel);
    this.world?.open(reel);
    this.evidence.clear();
    element('#memory > div').replaceChildren();
    element('#subject h2').textContent = reel ? SUBJECTS[reel.scene.mode] : '';
    element('#subject strong').textContent = reel?.scene.subject ?? '';
    element('#subject p').textContent = reel ? CAPTIONS[reel.scene.mode] : '';
    if (!reel) return;
    document.body.dataset.mode = reel.scene.mode;
    listModules(reel, (module) => (this.module = module));
  }

  say(headline: string, detail: string): void {
    showVerdict({ title: 'Status', headline, detail });
  }

  /** @param seconds since the last call */
  draw(seconds: number): void {
    const { reel, module, player } = this;
    const moment = reel && reel.frames.length > 0 && { reel, module, at: player.frame };
    const world = [player.position, module, Boolean(moment)].join();
    const panels = [player.frame, module, reel?.frames.length, reel?.outcome?.headline].join();
    if (moment && world !== this.drawn.world) this.world?.show(moment, player.position % 1);
    if (panels !== this.drawn.panels) {
      player.showPosition();
      if (moment) this.showPanels(moment);
      else if (reel?.outcome) showVerdict({ title: SUBJECTS[reel.scene.mode], ...reel.outcome });
    }
    this.drawn = { world, panels };
    if (moment && player.playing) this.world?.drift(seconds);
    this.world?.draw();
  }

  private showPanels(moment: Moment): void {
    const { reel, at, module } = moment;
    showVerdict(verdictAt(moment));
    showPatch(reel.frames[at].modules[module]);
    showModules(moment);
    if (reel.scene.mode === 'lesson') return;
    const standings = reel.standings(at, module);
    this.evidence.show(moment, standings);
    showMemory(moment, standings);
  }
}
