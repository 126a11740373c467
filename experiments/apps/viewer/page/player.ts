import { clamp } from '../../../../frameworks/geometry/scalar.js';
import { element, find } from './dom.js';
import type { Timeline } from './timeline.js';

/** Frames a second, at the speed of 1×. */
const STEP_RATE = 3.5;
const EXPLORING_RATE = 16;
/** Seconds that an outcome stays before the next recording. */
const END_PAUSE = 3;

/** The clock of a timeline, and the controls that move it. */
export class Player {
  /** In frames. Between two of them, the sensor is on its way to the later. */
  position: number = 0;
  private timeline: Timeline | undefined;
  playing: boolean = !matchMedia('(prefers-reduced-motion: reduce)').matches;
  private secondsAtEnd: number = 0;
  private readonly onEnd: () => void;
  private readonly scrubber: HTMLInputElement = find('#scrubber', HTMLInputElement);
  private readonly speed: HTMLSelectElement = find('#speed', HTMLSelectElement);

  /** @param onEnd called when a recording has played to its end, and has been left there a while */
  constructor(onEnd: () => void) {
    this.onEnd = onEnd;
    element('#play').onclick = (): void => this.toggle();
    element('#back').onclick = (): void => this.step(-1);
    element('#forward').onclick = (): void => this.step(1);
    this.scrubber.oninput = (): void => this.seek(this.scrubber.valueAsNumber);
    this.play(this.playing);
  }

  get frame(): number {
    return Math.floor(this.position);
  }

  load(timeline: Timeline | undefined): void {
    this.timeline = timeline;
    this.position = this.secondsAtEnd = 0;
  }

  play(playing: boolean): void {
    this.playing = playing;
    element('#play').ariaLabel = playing ? 'Pause' : 'Play';
  }

  toggle(): void {
    const ended = this.timeline?.outcome && this.position >= this.last();
    this.position = ended && !this.playing ? 0 : this.frame;
    this.secondsAtEnd = 0;
    this.play(!this.playing);
  }

  step(frames: number): void {
    this.seek(this.frame + frames);
  }

  seek(frame: number): void {
    this.play(false);
    this.position = clamp(frame, 0, this.last());
  }

  advance(seconds: number): void {
    const { timeline } = this;
    if (!timeline || !this.playing) return;
    const rate = timeline.frames.at(this.frame)?.learned ? EXPLORING_RATE : STEP_RATE;
    const travel = seconds * rate * Number(this.speed.value);
    this.position = Math.min(this.position + travel, this.last());
    if (!timeline.outcome || this.position < this.last() || this.secondsAtEnd > END_PAUSE) return;
    this.secondsAtEnd += seconds;
    if (this.secondsAtEnd > END_PAUSE) this.onEnd();
  }

  showPosition(): void {
    const [frame, last] = [this.frame, -1].map((at) => this.timeline?.frames.at(at));
    const total = (count: number): string => (this.timeline?.outcome ? ` of ${count}` : '');
    this.scrubber.max = String(this.last());
    this.scrubber.valueAsNumber = this.frame;
    let text = '';
    if (frame && last) {
      text = frame.learned
        ? `Observation ${frame.observations}${total(last.observations)}`
        : `Step ${frame.step}${total(last.step)}`;
    }
    element('#position').textContent = text;
  }

  private last(): number {
    return Math.max(0, (this.timeline?.frames.length ?? 0) - 1);
  }
}
