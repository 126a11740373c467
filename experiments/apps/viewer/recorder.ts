import type { GoalState } from '../../../frameworks/cmp/goal-state.js';
import type { Vote } from '../../../frameworks/cmp/vote.js';
import type { ObjectPlacement } from '../../../frameworks/embodiment/embodied-environment.js';
import type { Percept, SensorAddress } from '../../../frameworks/embodiment/observation.js';
import { sensorToWorld } from '../../../frameworks/embodiment/proprioception.js';
import { IDENTITY, invert, transformPoint } from '../../../frameworks/geometry/pose.js';
import type { LearningModule } from '../../../frameworks/learning/learning-module.js';
import type { LearnedObject } from '../../../frameworks/memory/graph-memory.js';
import { componentsOf } from '../../../frameworks/memory/node-table.js';
import { encodeNodes, encodePatch, encodePoints, shortPose, type ColoredPoint } from './encode.js';
import { ModuleWatch } from './module-watch.js';
import type {
  DrawnMesh,
  ModuleFrame,
  PlacedObject,
  RecordingHeader,
  RecordingEvent,
} from './protocol.js';
import type { Listener, LearningStep } from './taps.js';

const OBSERVATIONS_IN_A_FRAME = 12;
const MAX_PATCHES = 8;
/** This many of a module's likeliest models are sent even if no hypothesis asks for them. */
const LIKELIEST = 6;
/** A survey's cost grows with the objects and the steps. This much of both may be spent in a step. */
const SURVEY_BUDGET = 1200;

/** Resolves when the event is on its way, and rejects once nobody is watching. */
export type Send = (...events: readonly RecordingEvent[]) => Promise<void>;

/** Turns what the taps hear into a header and its frames. */
export class Recorder implements Listener {
  /** While this is false, episodes pass unseen. */
  enabled: boolean = true;
  private readonly mode: RecordingHeader['mode'];
  private readonly meshOf: (name: string) => Promise<DrawnMesh>;
  private readonly send: Send;
  private readonly models: LearnedObject[] = [];
  private readonly sent: Set<number> = new Set();
  private readonly watches: Map<string, ModuleWatch> = new Map();
  private readonly senses: Map<string, { address: SensorAddress; percept: Percept }> = new Map();
  private objects: PlacedObject[] = [];
  private explored: ColoredPoint[] = [];
  private headerSent: boolean = false;
  private matched: boolean = false;
  private turn: number = -1;
  private step: number = 0;
  private surveyedAt: number = 0;
  private observations: number = 0;

  constructor(
    mode: RecordingHeader['mode'],
    meshOf: (name: string) => Promise<DrawnMesh>,
    send: Send,
  ) {
    this.mode = mode;
    this.meshOf = meshOf;
    this.send = send;
  }

  opened(): void {
    this.objects = [];
    if (this.enabled) this.turn++;
  }

  placed({ name, position, rotation, scale = [1, 1, 1] }: ObjectPlacement): void {
    const pose = {
      position: position ?? IDENTITY.position,
      rotation: rotation ?? IDENTITY.rotation,
    };
    this.objects.push({ name, scale, ...pose });
  }

  sensed(address: SensorAddress, percept: Percept): void {
    this.senses.set(address.sensorId, { address, percept });
  }

  started(module: LearningModule): void {
    if (this.enabled && !this.watches.has(module.id))
      this.watches.set(module.id, new ModuleWatch(module, this.models));
  }

  stepped({ id }: LearningModule, { input, informed, exploring }: LearningStep): void {
    const watch = this.watches.get(id);
    const state = input.states.at(0);
    if (!watch || !state) return;
    watch.state = state;
    this.matched ||= informed && !exploring;
    if (!informed || !exploring) return;
    const { hsv } = state.nonMorphologicalFeatures;
    const location = transformPoint(invert(this.objects[0]), state.location);
    this.explored.push({ location, hsv: hsv === undefined ? hsv : componentsOf(hsv) });
    this.observations++;
  }

  voted({ id }: LearningModule, vote: Vote): void {
    Object.assign(this.watches.get(id) ?? {}, { vote });
  }

  heard({ id }: LearningModule, votes: readonly Vote[]): void {
    const ids = [...this.watches.keys()];
    const heard = votes.map(({ senderId }) => ids.indexOf(senderId));
    Object.assign(this.watches.get(id) ?? {}, { heard });
  }

  aimed({ id }: LearningModule, { location }: GoalState): void {
    Object.assign(this.watches.get(id) ?? {}, { goal: location });
  }

  async settled(closing: boolean): Promise<void> {
    // The world may move for a first look, before any module has started.
    if (this.watches.size > 0 && !this.headerSent) await this.sendHeader();
    const due = this.matched || this.explored.length >= (closing ? 1 : OBSERVATIONS_IN_A_FRAME);
    const events = due ? this.takeFrame(closing) : [];
    for (const watch of this.watches.values()) watch.endStep();
    // Even with nothing to say, this lets the server answer others.
    await this.send(...events);
  }

  private async sendHeader(): Promise<void> {
    const { mode, objects, models } = this;
    const meshes: [string, DrawnMesh][] = [];
    for (const name of new Set(objects.map(({ name }) => name)))
      meshes.push([name, await this.meshOf(name)]);
    const modules = [...this.watches].map(([id, { knows }]) => ({
      id,
      knows: [...knows.values()],
    }));
    const names = models.map(({ name }) => name);
    this.headerSent = true;
    await this.send(
      { kind: 'scene', mode, subject: objects[0].name, objects, meshes, modules, models: names },
      ...this.clouds(modules.flatMap(({ knows }) => knows.slice(0, LIKELIEST))),
    );
  }

  private takeFrame(last: boolean): RecordingEvent[] {
    const watches = [...this.watches.values()];
    if (this.matched) this.step++;
    const { step, observations, turn, explored } = this;
    const cost = step * watches.reduce((sum, { knows }) => sum + knows.size, 0);
    const survey = this.matched && (last || cost <= SURVEY_BUDGET * (step - this.surveyedAt));
    if (survey) this.surveyedAt = step;
    const modules = watches.map((watch, at) => ({
      ...watch.describe(survey),
      ...this.sensorOf(watch, at < MAX_PATCHES),
    }));
    const posed = modules.flatMap(({ hypotheses, leader }) => [leader ?? [], hypotheses].flat());
    const likeliest = watches.flatMap(({ knows }, at) =>
      highest([...knows.values()], modules[at].evidence),
    );
    const subject = shortPose(this.objects[0]);
    const learned = explored.length > 0 ? encodePoints(explored) : undefined;
    this.explored = [];
    this.matched = false;
    return [
      ...this.clouds([...posed.map(({ model }) => model), ...likeliest]),
      { kind: 'frame', step, observations, turn, subject, modules, learned },
    ];
  }

  private sensorOf({ state }: ModuleWatch, seen: boolean): Pick<ModuleFrame, 'sensor' | 'patch'> {
    const sense = state && this.senses.get(state.senderId);
    if (!sense) return { sensor: IDENTITY };
    const { agentId, sensorId } = sense.address;
    const { proprioception, observations } = sense.percept;
    return {
      sensor: shortPose(sensorToWorld(proprioception[agentId], sensorId)),
      patch: seen ? encodePatch(observations[agentId][sensorId]) : undefined,
    };
  }

  /** Those of the models that the page does not have yet. */
  private clouds(models: readonly number[]): RecordingEvent[] {
    const unsent = [...new Set(models)].filter((model) => !this.sent.has(model));
    for (const model of unsent) this.sent.add(model);
    return unsent.map((model) => ({ kind: 'cloud', model, ...encodeNodes(this.models[model]) }));
  }
}

function highest(models: readonly number[], evidence: ModuleFrame['evidence']): number[] {
  return evidence
    .flatMap((value, at) => (value === null ? [] : [{ value, model: models[at] }]))
    .sort((a, b) => b.value - a.value)
    .slice(0, LIKELIEST)
    .map(({ model }) => model);
}
