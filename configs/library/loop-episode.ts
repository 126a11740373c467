import type { State } from '../../frameworks/cmp/state.js';
import type { Label, Verdict } from '../../frameworks/cmp/verdict.js';
import type { Action } from '../../frameworks/embodiment/actions.js';
import type { Percept } from '../../frameworks/embodiment/observation.js';
import type { Random } from '../../frameworks/geometry/random.js';
import { ORIGIN } from '../../frameworks/geometry/vector.js';
import { InputError } from '../../frameworks/input/input-error.js';
import { ExternalAgent } from '../../frameworks/monty/loop/external-agent.js';
import { externalSensor, withoutRepeats } from '../../frameworks/monty/loop/external-sensor.js';
import type { SensorMove } from '../../frameworks/monty/loop/moves.js';
import type { CheckedReading } from '../../frameworks/monty/loop/readings.js';
import type { Monty } from '../../frameworks/monty/monty.js';
import { knownObjects, type LearnerNode } from '../../frameworks/monty/parts.js';
import type { AddressedGoal } from '../../frameworks/motor/motor-system.js';
import type { SensorModule } from '../../frameworks/sensors/sensor-module.js';
import { buildParts, buildPolicies, startMonty } from '../assembly/monty.js';
import type { PluginFactory, PluginKinds, PluginReference } from '../assembly/plugins.js';
import { rigScale } from '../assembly/rig-scale.js';
import { buildRig, type Rig } from '../assembly/rig.js';
import { transformsOf } from '../assembly/sensing.js';
import type { WiredAgent, WiredSensor } from '../wiring.js';
import type { Blueprint } from './monty-config.js';

export interface StepResult {
  /** The system's one answer so far. Poses are in the frame of the readings. */
  readonly verdict: Verdict;
  /** It has an answer and has explored, if it was to; or it is out of steps. */
  readonly done: boolean;
  /** What to do next. There is none when it is done, or if the caller must find the object. */
  readonly move: SensorMove | undefined;
  /** With several agents: one for each that should move. `move` is the first. */
  readonly moves: readonly SensorMove[];
  /** The same moves, as an experiment's environment would be given them. */
  readonly actions: readonly Action[];
  /** Where each learning module would like to sense. The moves follow the most urgent. */
  readonly goals: readonly AddressedGoal[];
  /** What each sensor module made of its reading, and what lower modules told higher ones. */
  readonly states: ReadonlyMap<string, State>;
}

/** Metres, at scale 1: about the spacing of the places that goals choose among. */
const SLACK = 0.01;

/** One episode of a Monty whose body is in the caller's hands. */
export class LoopEpisode {
  readonly monty: Monty;
  readonly learns: boolean;
  steps: number = 0;
  private readonly blueprint: Blueprint;
  private readonly agents: readonly ExternalAgent[];
  private readonly transforms: readonly ReturnType<typeof transformsOf>[];
  private readonly random: Random;

  constructor(
    blueprint: Blueprint,
    learners: readonly LearnerNode[],
    random: Random,
    label?: Label,
  ) {
    const { config, wiring } = blueprint;
    this.blueprint = blueprint;
    this.learns = label !== undefined || config.task === 'unsupervised';
    this.random = random.fork('world');
    this.transforms = wiring.agents.map(transformsOf);
    const expected = this.learns ? [] : knownObjects(learners);
    const sized = wiring.agents.map((each) =>
      buildRig(each, rigScale(each.agent, expected), ORIGIN),
    );
    this.agents = wiring.agents.map((each, at) => externalAgent(each, sized[at], random));
    const rigs = sized.map((rig, at) => ({
      ...rig,
      positioning: this.agents[at].positioning(rig.positioning),
    }));
    const agents = wiring.agents.map((each, at) => ({
      ...each,
      sensors: each.sensors.map((sensor) =>
        this.fed(sensor, this.agents[at], SLACK * rigs[at].scale, label),
      ),
    }));
    const plan = { agents, learners, random };
    const parts = buildParts(plan, rigs, buildPolicies(plan, rigs, noRecordings));
    this.monty = startMonty(config, parts, random, label);
  }

  get done(): boolean {
    return this.monty.done || this.steps >= this.blueprint.config.episodes.maxTotalSteps;
  }

  step(readings: ReadonlyMap<string, CheckedReading>): StepResult {
    const { monty, agents } = this;
    for (const agent of agents) agent.read(readings);
    const sightings = agents.flatMap((agent) => [...agent.sightings]);
    const { states, goals, actions } = monty.step(this.percept(), {
      strayed: agents.filter(({ followed }) => !followed).map(({ id }) => id),
      sightLines: new Map(sightings.map(([id, { clear }]) => [id, clear])),
    });
    this.steps++;
    const [verdict, done] = [monty.verdict(), this.done];
    if (done) return { verdict, done, states, move: undefined, moves: [], actions: [], goals: [] };
    const moves = agents.flatMap(
      (agent) => agent.plan(monty.motor.lastCommand(agent.id), goals, states) ?? [],
    );
    return { verdict, done, states, move: moves.at(0), moves, actions, goals };
  }

  /** Puts the caller's readings beneath any plug-in. As in pretraining, a label lifts the filter. */
  private fed(wired: WiredSensor, agent: ExternalAgent, slack: number, label?: Label): WiredSensor {
    const own: PluginReference | null = wired.sensor.plugin;
    const unasked = (): boolean => !agent.followed && this.monty.clock.phase === 'matching';
    const make: PluginFactory = (given, options) => {
      const context = given as PluginKinds['sensor'][0];
      const builtIn = (): SensorModule =>
        withoutRepeats(
          externalSensor(context.builtIn(), () => agent.sightings.get(wired.id)),
          slack / 2,
          unasked,
        );
      return own?.make ? own.make({ ...context, builtIn }, options) : builtIn();
    };
    const plugin = { path: 'plugins.sensor', options: {}, ...own, make };
    return {
      ...wired,
      sensor: { ...wired.sensor, plugin, filter: label ? null : wired.sensor.filter },
    };
  }

  private percept(): Percept {
    const { agents, transforms, random } = this;
    const observations = agents.map(({ id: agentId, observations: images }, at) => {
      const transformed = Object.entries(images).map(
        ([sensorId, image]) =>
          [sensorId, transforms[at](image, { address: { agentId, sensorId }, random })] as const,
      );
      return [agentId, Object.fromEntries(transformed)] as const;
    });
    return {
      observations: Object.fromEntries(observations),
      proprioception: Object.fromEntries(agents.map(({ id, state }) => [id, state])),
    };
  }
}

function externalAgent({ id, sensors }: WiredAgent, rig: Rig, random: Random): ExternalAgent {
  return new ExternalAgent({
    ...{ agentId: id, viewFinderId: rig.viewFinderId, range: rig.range, reach: rig.reach },
    slack: SLACK * rig.scale,
    random: random.fork('aim', id),
    sensors: sensors.map(({ id: sensorId, sensor }, at) => ({
      id: sensorId,
      offset: rig.agent.sensors[at].position ?? ORIGIN,
      patchSize: sensor.resolution,
    })),
  });
}

function noRecordings(): never {
  throw new InputError(
    '"policy.type" is replay, which only an experiment can read. Choose another.',
  );
}
