import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import type { Socket } from 'node:net';
import type { LineChannel } from '../../../frameworks/environments/remote/remote-environment.js';
import { InputError } from '../../../frameworks/input/input-error.js';
import { printable } from '../../../frameworks/input/text.js';
import { isFolder } from '../files/look-up.js';

export interface ChildOptions {
  /** The program, then its arguments. No shell reads them. */
  readonly command: readonly string[];
  /** The folder that it runs in. Default: the present one. */
  readonly path?: string;
  /** For each reply; the first includes starting up. Default 30. */
  readonly timeoutSeconds?: number;
}

const MAX_MEGABYTES = 64;
/** Milliseconds that a child has to end: once its input is closed, and again once it is asked to. */
const GRACE = 2000;
/** Milliseconds to wait for a dead child's last output, since its own children may hold its pipes open. */
const STDERR_TAIL = 200;

/** Talks to a child process over its standard input and output. It starts with the first request. */
export class ChildChannel implements LineChannel {
  readonly name: string;
  private readonly options: ChildOptions;
  private child: ChildProcessWithoutNullStreams | undefined;
  private ended: Promise<void> = Promise.resolve();
  private waiting: { resolve(line: string): void; reject(error: Error): void } | undefined;
  private failure: Error | undefined;
  private unfinishedLine: string = '';
  private errorTail: string = '';

  constructor(options: ChildOptions) {
    this.options = options;
    this.name = `The program "${printable(options.command.join(' ').slice(0, 120))}"`;
  }

  async exchange(line: string): Promise<string> {
    if (this.waiting) throw new RangeError('Wait for one reply before sending the next request.');
    if (this.failure) throw this.failure;
    const { timeoutSeconds = 30 } = this.options;
    const child = (this.child ??= this.start());
    const timer = setTimeout(() => {
      this.fail(
        `did not answer within ${timeoutSeconds} s. Check that it flushes each line, or raise "timeoutSeconds".${this.stderrTail()}`,
      );
      child.kill();
    }, 1000 * timeoutSeconds);
    try {
      return await new Promise<string>((resolve, reject) => {
        this.waiting = { resolve, reject };
        child.stdin.write(`${line}\n`);
      });
    } finally {
      clearTimeout(timer);
      this.waiting = undefined;
    }
  }

  /** Closes the child's input, which tells it to end. One that does not is stopped. */
  async close(): Promise<void> {
    const { child } = this;
    this.fail('has been closed.');
    if (!child) return;
    child.stdin.end();
    const timers = [
      setTimeout(() => child.kill(), GRACE),
      setTimeout(() => child.kill('SIGKILL'), 2 * GRACE),
    ];
    child.ref();
    await this.ended;
    timers.forEach(clearTimeout);
    for (const pipe of [child.stdin, child.stdout, child.stderr]) pipe.destroy();
  }

  private start(): ChildProcessWithoutNullStreams {
    const { command, path = '.' } = this.options;
    if (!isFolder(path))
      throw new InputError(`${this.name} is to run in ${path}, which is no folder. Check "path".`);
    const child = spawn(command[0], command.slice(1), { cwd: path, windowsHide: true });
    this.ended = new Promise((resolve) => {
      child.on('error', ({ code }: NodeJS.ErrnoException) => {
        this.fail(
          `cannot be started (${code}). Check that "${printable(command[0])}" is installed, and give each argument as its own item.`,
        );
        resolve();
      });
      child.on('exit', (code, signal) => {
        const report = (): void =>
          this.fail(
            `${signal ? `was ended by ${signal}` : `exited with code ${code}`} before it answered.${this.stderrTail()}`,
          );
        child.on('close', report);
        setTimeout(report, STDERR_TAIL).unref();
        resolve();
      });
    });
    // A write to a dead child fails, and its exit says why.
    child.stdin.on('error', () => undefined);
    child.stdout.setEncoding('utf8').on('data', (text: string) => this.hear(text));
    child.stderr.setEncoding('utf8').on('data', (text: string) => {
      this.errorTail = (this.errorTail + text).slice(-2000);
    });
    // An idle child must not keep us running. It sees its input end when we do.
    for (const handle of [child, child.stdin, child.stdout, child.stderr])
      (handle as Socket).unref();
    return child;
  }

  private hear(text: string): void {
    const pieces = text.split('\n');
    for (const [at, piece] of pieces.entries()) {
      if (this.failure) return;
      this.unfinishedLine += piece;
      if (this.unfinishedLine.length > MAX_MEGABYTES * 2 ** 20)
        this.fail(`wrote a line of more than ${MAX_MEGABYTES} MB. End each reply with a newline.`);
      else if (at < pieces.length - 1) this.finishLine();
    }
  }

  private finishLine(): void {
    // Trimming also takes off a byte-order mark and a carriage return.
    const line = this.unfinishedLine.trim();
    this.unfinishedLine = '';
    if (line === '') return;
    if (!this.waiting) {
      this.fail(
        `wrote a line that answers no request: "${printable(line.slice(0, 80))}". Write all but replies to standard error.`,
      );
    }
    this.waiting?.resolve(line);
    this.waiting = undefined;
  }

  /** Only the first failure is kept. */
  private fail(what: string): void {
    this.failure ??= new InputError(`${this.name} ${what}`);
    this.unfinishedLine = '';
    this.waiting?.reject(this.failure);
  }

  private stderrTail(): string {
    const line = this.errorTail.trim().split('\n').at(-1)?.trim();
    return line ? ` It last said: ${printable(line.slice(0, 300))}` : '';
  }
}
