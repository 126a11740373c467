import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { mergeLayers } from '../../../configs/layers.js';
import { resolveConfig } from '../../../configs/resolve.js';
import { onFrames } from '../../../configs/scenarios/frames-presets.js';
import { innermostPixel, type Attention } from '../../../frameworks/sensors/frame/frame.js';
import { Random } from '../../../frameworks/geometry/random.js';
import { fromMatrix } from '../../../frameworks/geometry/rotation.js';
import { range } from '../../../frameworks/geometry/scalar.js';
import type { Model } from '../../../frameworks/memory/model-file.js';
import { frameSystem } from '../../../configs/assembly/frames.js';
import { FrameRecognizer } from '../../../frameworks/vision/frame-recognizer.js';
import { FrameServer } from '../../apps/frame-server/frame-server.js';
import { saveModel } from '../../io/files/model-files.js';
import { withoutObjects } from '../../../frameworks/memory/model-edits.js';
import { meanAndRange } from '../figures.js';
import {
  labelledFrames,
  NEAR,
  realTrials,
  renderedTrials,
  surfaceGap,
  type FrameTrial,
  type LabelledFrame,
} from '../frames/frame-trials.js';
import { learnSet, learnYcb, type LearnedSet } from '../frames/learned-set.js';
import { lmoTrials, mustardTrials } from '../frames/posed-frames.js';
import { MAIN } from '../measured-command.js';
import type { BenchContext, BenchPart, BenchTable } from '../part.js';

interface Condition {
  readonly label: string;
  readonly set: LearnedSet;
  readonly trials: (seed: number) => Iterable<FrameTrial>;
  readonly masked: boolean;
  readonly unlearned?: boolean;
}

export const realFrames: BenchPart = {
  title: 'Camera frames',
  method: `The 77 YCB objects are in memory, learned from their meshes. The score's weights were fitted to rendered frames alone, though the kinds of fault that those are given, and the prior odds of a known object, were chosen with the real frames' results in view. YCB-Video (Xiang, Schmidt, Narayanan and Fox, 2018) is eight frames that show 32 objects in four scenes. LM-O (Hinterstoisser et al., 2012; Brachmann et al., 2014) is one frame, with its eight meshes in memory too. Mustard is twelve frames of a robot lifting a bottle (Wen, Mitash, Ren and Bekris, 2020), whose poses are FoundationPose's estimates. In those two, a mask is the depth within 1 cm of the posed mesh, so it takes in some of the surroundings. Without a mask, the patch starts at the mask's innermost pixel. A pose is within 1 cm if the mesh's mean distance to its true place is. Rendered frames show four objects on a table, with other lighting, holes and quantised depth. Times are by the clock, for 640 × 480: the best of three cold starts, and the mean over the frames in \`serve\`, uploads included.`,
  async measure(context): Promise<BenchTable> {
    const { data, progress } = context;
    const ycb = await learnYcb(data, progress);
    const { model } = ycb;
    const folder = join(data, 'rgbd', 'ycb-video');
    const rows: string[][] = [];
    for (const condition of await conditionsOf(ycb, context))
      rows.push(await measureCondition(condition, context));
    const frames = labelledFrames(folder);
    const timed = (label: string, seconds: number): string[] => [
      label,
      '',
      '',
      '',
      '',
      seconds.toFixed(2),
    ];
    rows.push(timed('`monty recognize`, cold', coldSeconds(model, frames[0], context.scratch)));
    rows.push(timed('`monty serve`, a frame', await servedSeconds(model, frames)));
    return { header: ['Frames', 'Objects', 'Named', 'Within 1 cm', 'Unknown', 'Seconds'], rows };
  },
};

async function conditionsOf(
  ycb: LearnedSet,
  { data, progress }: BenchContext,
): Promise<Condition[]> {
  const folder = (name: string): string => join(data, 'rgbd', name);
  const objects = { paths: [join(folder('lmo'), 'models')], units: 'mm' };
  const lmo = await learnSet(resolveConfig({ objects }, 'bench'), progress);
  const [module] = ycb.model.modules;
  const known = [...module.objects, ...lmo.model.modules[0].objects];
  const both = { assets: lmo.assets, model: { modules: [{ ...module, objects: known }] } };
  const real = [
    { name: 'YCB-Video', set: ycb, trials: realTrials(folder('ycb-video')) },
    { name: 'LM-O', set: both, trials: lmoTrials(folder('lmo'), lmo.assets) },
    { name: 'Mustard', set: ycb, trials: mustardTrials(folder('mustard'), ycb.assets) },
  ];
  const rendered = (seed: number): Iterable<FrameTrial> =>
    renderedTrials(ycb.assets, new Random(seed));
  return [
    ...real.flatMap(({ name, set, trials }) =>
      [false, true].flatMap((unlearned) =>
        [true, false].map((masked) => ({
          ...{ set, masked, unlearned, trials: (): FrameTrial[] => trials },
          label: `${name}, ${masked ? 'with' : 'without'} masks${unlearned ? ', left out of memory' : ''}`,
        })),
      ),
    ),
    { label: 'Rendered, without masks', set: ycb, trials: rendered, masked: false },
  ];
}

async function measureCondition(
  { label, set: { model, assets }, trials, masked, unlearned }: Condition,
  { seeds, progress }: BenchContext,
): Promise<string[]> {
  const task = progress.start(label, seeds.length);
  const tallies: number[][] = [];
  for (const seed of seeds) {
    const config = resolveConfig(mergeLayers(onFrames, { seed }), 'bench');
    const outcomes: boolean[][] = [];
    for (const { name, frame, mask, meshToCamera } of trials(seed)) {
      const recognizer = new FrameRecognizer(
        unlearned ? withoutObjects(model, [name], 'The model') : model,
        frameSystem(config),
      );
      const attention: Attention = masked ? { mask } : { at: innermostPixel(mask, frame.width) };
      const { object, rotation, translation } = (await recognizer.recognize(frame, attention))
        .result;
      const asset = object === name && assets.get(name);
      const gap =
        asset && rotation && translation
          ? surfaceGap(
              asset,
              { rotation: fromMatrix(rotation.flat()), position: translation },
              meshToCamera,
            )
          : Infinity;
      outcomes.push([true, object === name, gap < NEAR, object === null]);
    }
    tallies.push(range(4).map((column) => outcomes.filter((outcome) => outcome[column]).length));
    task.advance();
  }
  task.finish();
  const cell = (counts: readonly number[]): string => meanAndRange(counts, 1);
  return [label, ...range(4).map((column) => cell(tallies.map((tally) => tally[column]))), ''];
}

function coldSeconds(model: Model, { files, camera }: LabelledFrame, scratch: string): number {
  const path = join(scratch, 'ycb.monty');
  saveModel(path, model);
  const flags = {
    model: path,
    rgb: files.rgb,
    depth: files.depth,
    intrinsics: camera.intrinsics,
    'depth-scale': camera.depthScale,
  };
  const words = Object.entries(flags).flatMap(([flag, value]) => [`--${flag}`, String(value)]);
  const runs = range(3).map(() => {
    const started = performance.now();
    execFileSync(process.execPath, [MAIN, 'recognize', ...words, '--at', '270,240']);
    return (performance.now() - started) / 1000;
  });
  return Math.min(...runs);
}

async function servedSeconds(model: Model, frames: readonly LabelledFrame[]): Promise<number> {
  const recognizer = new FrameRecognizer(
    model,
    frameSystem(resolveConfig(mergeLayers(onFrames), 'bench')),
  );
  const ignore = (): void => undefined;
  const server = new FrameServer({
    recognizer,
    camera: frames[0].camera,
    host: '127.0.0.1',
    port: 0,
    onResult: ignore,
    warn: ignore,
  });
  recognizer.prepare();
  const url = await server.listen();
  try {
    const started = performance.now();
    for (const [number, { files }] of frames.entries()) {
      for (const kind of ['depth', 'rgb'] as const) {
        const response = await fetch(`${url}/${kind}.png?frame=${number}`, {
          method: 'PUT',
          body: readFileSync(files[kind]),
        });
        const text = await response.text();
        if (!response.ok) throw new Error(`The server refused a frame: ${text}`);
      }
    }
    return (performance.now() - started) / 1000 / frames.length;
  } finally {
    await server.close();
  }
}
