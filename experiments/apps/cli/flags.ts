import { InvalidArgumentError, Option } from 'commander';

/** Every flag, as it is after parsing. Each command takes some of them. */
export interface Flags {
  readonly data?: string;
  readonly model?: string;
  readonly out?: string;
  readonly overwrite?: boolean;
  readonly seed?: number;
  readonly workers?: number;
  readonly set?: readonly string[];
  readonly episodes?: readonly number[];
  readonly trace?: boolean;
  readonly json?: boolean;
  readonly quiet?: boolean;
  readonly units?: string;
  readonly up?: string;
  readonly objects?: readonly string[];
  readonly forget?: readonly string[];
  readonly rotations?: number;
  readonly agent?: string;
  readonly noise?: boolean;
  readonly lms?: number;
  readonly matcher?: string;
  readonly record?: boolean;
  readonly resume?: boolean;
  readonly shard?: { readonly index: number; readonly count: number };
  readonly queue?: string;
  readonly queueTimeout?: number;
  readonly allowPlugin?: readonly string[];
}

const MAX_LISTED_EPISODES = 1_000_000;

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\s*\d+\s*$/.test(text) && Number(text) >= least && Number(text) <= most)
      return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

function names(text: string, earlier: readonly string[] = []): string[] {
  const listed = text
    .split(',')
    .map((name) => name.trim())
    .filter((name) => name !== '');
  if (listed.length === 0)
    throw new InvalidArgumentError('Give names with commas between them, as in mug,bowl.');
  return [...earlier, ...listed];
}

function episodeList(text: string): number[] {
  return text.split(',').flatMap((part) => {
    const match = /^\s*(\d+)\s*(?:-\s*(\d+)\s*)?$/.exec(part);
    const first = Number(match?.[1]);
    const length = Number(match?.at(2) ?? first) - first + 1;
    if (!(length >= 1 && length <= MAX_LISTED_EPISODES))
      throw new InvalidArgumentError('Give numbers and rising ranges, as in 3,7-9.');
    return Array.from({ length }, (_, offset) => first + offset);
  });
}

function shard(text: string): Flags['shard'] {
  const [index, count] = (/^\s*(\d{1,7})\s*\/\s*(\d{1,7})\s*$/.exec(text) ?? [])
    .slice(1)
    .map(Number);
  if (index <= count && count > 0) return { index, count };
  throw new InvalidArgumentError('Give this part and the number of parts, as in 2/8.');
}

function path(text: string): string {
  if (text.trim() === '') throw new InvalidArgumentError('Give a path.');
  return text;
}

function oneOf(words: readonly string[]): (text: string) => string {
  return (text) => {
    if (words.includes(text.toLowerCase())) return text.toLowerCase();
    throw new InvalidArgumentError(`Choose from: ${words.join(', ')}.`);
  };
}

/** An option whose value is a path. */
export const pathFlag = (syntax: string, description: string): Option =>
  new Option(syntax, description).argParser(path);

const repeated = (text: string, earlier: readonly string[] = []): string[] => [...earlier, text];

/** The flags that mean the same in every command that has them. */
export const FLAGS = {
  data: pathFlag('--data <folder>', 'the objects to read (default: the data set under MONTY_DATA)'),
  meshes: pathFlag('--data <folder>', 'another way to give a folder of meshes'),
  out: pathFlag('--out <folder>', 'where to write the run (default: a new folder under runs)'),
  overwrite: new Option('--overwrite', 'replace what is at --out'),
  resume: new Option('--resume', 'finish what an interrupted run of this command began'),
  shard: new Option('--shard <i/n>', 'run one of n parts, for "monty merge" to join').argParser(
    shard,
  ),
  queue: new Option('--queue <url>', 'give the work to the workers of this Redis server'),
  queueTimeout: new Option(
    '--queue-timeout <seconds>',
    'how long to wait for a Redis server that has gone away (default: 60)',
  ).argParser(wholeNumber(1, 86_400)),
  allowPlugin: new Option(
    '--allow-plugin <file>',
    'a plug-in that runs may use; repeatable',
  ).argParser(repeated),
  seed: new Option('--seed <n>', 'seeds everything random').argParser(wholeNumber(0, 2 ** 32)),
  workers: new Option(
    '--workers <n>',
    'threads to use; 1 runs inline (default: all cores)',
  ).argParser(wholeNumber(1, 256)),
  set: new Option('--set <key=value>', 'change a config key; repeatable').argParser(repeated),
  episodes: new Option(
    '--episodes <list>',
    'run only these, such as 3,7-9; one alone is traced',
  ).argParser(episodeList),
  trace: new Option('--trace', 'write every step to trace.jsonl'),
  json: new Option('--json', 'print one JSON value'),
  quiet: new Option('--quiet', 'show no progress'),
  units: new Option('--units <m|cm|mm|in>', "the meshes' units (default: m)").argParser(
    oneOf(['m', 'cm', 'mm', 'in']),
  ),
  up: new Option('--up <y|z>', "the meshes' upward axis (default: y)").argParser(oneOf(['y', 'z'])),
  objects: new Option('--objects <a,b>', 'only these objects').argParser(names),
  forget: new Option('--forget <a,b>', 'remove these objects from --model').argParser(names),
  rotations: new Option(
    '--rotations <n>',
    'random rotations of each object (default: 3)',
  ).argParser(wholeNumber(1, 100_000)),
  agent: new Option(
    '--agent <surface|distant>',
    'a fingertip or an eye (default: surface)',
  ).argParser(oneOf(['surface', 'distant'])),
  lms: new Option('--lms <n>', 'learning modules that vote, each with its own patch').argParser(
    wholeNumber(1, 64),
  ),
  matcher: new Option(
    '--matcher <default|classic>',
    "classic runs it Monty's way throughout",
  ).argParser(oneOf(['default', 'classic'])),
  record: new Option('--record', "keep each episode's actions, for policy.replay"),
  noise: new Option('--noise', "add the benchmarks' sensor noise"),
};
