import type { Percept } from '../../frameworks/embodiment/observation.js';
import type { DataLoader } from '../../frameworks/embodiment/data-loader.js';
import type { Monty, MontyStep } from '../../frameworks/monty/monty.js';
import { writeCommand } from '../../frameworks/motor/replay/action-log.js';
import { DetailRecorder } from '../../loggers/details.js';
import { traceStep, type TraceStep } from '../../loggers/trace.js';
import type { EpisodeResult, OutputOptions } from './scenario.js';
import { yieldToEventLoop } from '../io/processes/event-loop.js';

/** Keeps what was asked for of one episode, and does no work for the rest. */
export class EpisodeRecorder {
  private readonly episode: number;
  private readonly monty: Monty;
  private readonly outputs: OutputOptions;
  private readonly details: DetailRecorder | undefined;
  private readonly trace: TraceStep[] = [];
  private recording: string = '';
  private percept: Percept | undefined;

  constructor(episode: number, monty: Monty, outputs: OutputOptions) {
    this.episode = episode;
    this.monty = monty;
    this.outputs = outputs;
    this.details = outputs.details && new DetailRecorder(monty, outputs.details);
  }

  get kept(): Pick<EpisodeResult, 'trace' | 'recording' | 'details'> {
    return { trace: this.trace, recording: this.recording, details: this.details };
  }

  /** The same loader, whose percepts this sees too. Ctrl-C is heard between its steps. */
  watching(loader: DataLoader): DataLoader {
    return {
      start: async (random) => (this.percept = await loader.start(random)),
      next: async (actions): Promise<Percept> => {
        await yieldToEventLoop();
        return (this.percept = await loader.next(actions));
      },
    };
  }

  /** To be called after each step. */
  note(record: MontyStep, step: number): void {
    const { episode, monty, outputs, percept } = this;
    if (outputs.trace) this.trace.push(traceStep(episode, step, monty, record));
    if (percept) this.details?.note(step, record, percept);
    if (!outputs.record || monty.done) return;
    for (const { agentId } of monty.parts.agents)
      this.recording += writeCommand(monty.motor.lastCommand(agentId), step);
  }
}
