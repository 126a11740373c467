import type { Action, ActionSpace } from '../../embodiment/actions.js';
import { checkAction } from '../../embodiment/check-action.js';
import type {
  EmbodiedEnvironment,
  ObjectPlacement,
} from '../../embodiment/embodied-environment.js';
import { applyAction } from '../../embodiment/kinematics.js';
import type { Observations } from '../../embodiment/observation.js';
import type { ProprioceptiveState } from '../../embodiment/proprioception.js';
import type { AgentSpec } from '../../simulator/simulator.js';
import { mapById, poseIn, ReplyReader, writeRequest, type Request } from './protocol.js';

/** A conversation in lines of text, one request at a time. */
export interface LineChannel {
  /** Names the other side in errors. */
  readonly name: string;
  /** Sends a line, and gives the line that answers it. Neither has its line ending. */
  exchange(line: string): Promise<string>;
  /** Closing twice is harmless. */
  close(): Promise<void>;
}

/** A world that another program runs: real hardware, or another simulator. */
export class RemoteEnvironment implements EmbodiedEnvironment {
  readonly actionSpaces: Readonly<Record<string, ActionSpace>>;
  private readonly agents: readonly AgentSpec[];
  private readonly channel: LineChannel;
  private readonly replies: ReplyReader;
  private readonly start: ProprioceptiveState;
  private state: ProprioceptiveState;
  private objects: readonly ObjectPlacement[] = [];
  private requests: number = 0;

  constructor(agents: readonly AgentSpec[], channel: LineChannel) {
    this.agents = agents;
    this.channel = channel;
    this.replies = new ReplyReader(agents, channel.name);
    this.actionSpaces = mapById(agents, ({ actionSpace }) => actionSpace);
    this.state = this.start = mapById(agents, (agent) => ({
      ...poseIn(agent),
      sensors: mapById(agent.sensors, poseIn),
    }));
  }

  reset(): Promise<Observations> {
    return this.ask({ type: 'reset', targets: this.start, actions: [] });
  }

  /** The actions start from where the server last said that the agents were. */
  async step(actions: readonly Action[]): Promise<Observations> {
    const targets = { ...this.state };
    for (const action of actions) {
      checkAction(this.actionSpaces, action);
      targets[action.agentId] = applyAction(targets[action.agentId], action);
    }
    return this.ask({ type: 'step', targets, actions });
  }

  proprioception(): ProprioceptiveState {
    return this.state;
  }

  /** The server hears of it in the next request. */
  addObject(placement: ObjectPlacement): number {
    this.objects = [...this.objects, placement];
    return placement.semanticId ?? this.objects.length;
  }

  removeAllObjects(): void {
    this.objects = [];
  }

  close(): Promise<void> {
    return this.channel.close();
  }

  /** After a fault, nobody knows what state the server is in, so the conversation ends. */
  private async ask(wish: Omit<Request, 'id' | 'objects'>): Promise<Observations> {
    const id = ++this.requests;
    const request = writeRequest({ ...wish, id, objects: this.objects }, this.agents);
    try {
      const percept = this.replies.read(await this.channel.exchange(request), id);
      this.state = percept.proprioception;
      return percept.observations;
    } catch (error) {
      await this.close();
      throw error;
    }
  }
}
