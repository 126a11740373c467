import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { mergeLayers } from '../../../configs/layers.js';
import { preset } from '../../../configs/presets.js';
import { resolveConfig } from '../../../configs/resolve.js';
import { onFrames } from '../../../configs/scenarios/frames-presets.js';
import { innermostPixel, type Attention } from '../../../frameworks/sensors/frame/frame.js';
import { Random } from '../../../frameworks/geometry/random.js';
import { fromMatrix } from '../../../frameworks/geometry/rotation.js';
import { range } from '../../../frameworks/geometry/scalar.js';
import type { Model } from '../../../frameworks/memory/model-file.js';
import type { ObjectAsset } from '../../../frameworks/simulator/object-asset.js';
import { frameSystem } from '../../../configs/assembly/frames.js';
import { FrameRecognizer } from '../../../frameworks/vision/frame-recognizer.js';
import { FrameServer } from '../../apps/frame-server/frame-server.js';
import { saveModel } from '../../io/files/model-files.js';
import { withoutObjects } from '../../../frameworks/memory/model-edits.js';
import { objectSet } from '../../io/meshes/object-set.js';
import { loadObject } from '../../io/meshes/load-object.js';
import { pretrainedModel } from '../../run/pretrain.js';
import { meanAndRange } from '../figures.js';
import {
  labelledFrames,
  realTrials,
  renderedTrials,
  surfaceGap,
  type FrameTrial,
  type LabelledFrame,
} from '../frame-trials.js';
import { MAIN } from '../measured-command.js';
import type { BenchContext, BenchPart, BenchTable } from '../part.js';

/** Metres. */
const NEAR = 0.01;

interface Condition {
  readonly label: string;
  readonly trials: (seed: number) => readonly FrameTrial[];
  readonly masked: boolean;
  readonly unlearned?: boolean;
}

export const realFrames: BenchPart = {
  title: 'Camera frames',
  method: `The 77 YCB objects are in memory, learned from their meshes. The real frames are eight of YCB-Video (Xiang, Schmidt, Narayanan and Fox, 2018), which show 32 objects in four scenes; half of them were among the frames that the score's weights were fitted to, and the others are nearly the same views. Without a mask, the patch starts at the mask's innermost pixel. A pose is within 1 cm if the mesh's mean distance to its true place is. Rendered frames show four objects on a table, with other lighting, holes and quantised depth. Times are by the clock, for 640 × 480: the best of three cold starts, and the mean over the frames in \`serve\`, uploads included.`,
  async measure(context): Promise<BenchTable> {
    const { data, progress } = context;
    const layer = mergeLayers(preset('base_77obj_surf_agent'), {
      objects: { paths: [join(data, 'ycb')] },
    });
    const config = resolveConfig(layer, 'bench');
    const model = await pretrainedModel(config, { progress });
    const assets = new Map<string, ObjectAsset>();
    for (const source of objectSet(config.objects, config.objects.names))
      assets.set(source.name, await loadObject(source));
    const folder = join(data, 'rgbd', 'ycb-video');
    const trials = realTrials(folder);
    const real = (): FrameTrial[] => trials;
    const rendered = (seed: number): FrameTrial[] => [...renderedTrials(assets, new Random(seed))];
    const conditions: Condition[] = [
      { label: 'Real, with masks', trials: real, masked: true },
      { label: 'Real, without masks', trials: real, masked: false },
      {
        label: 'Real, with masks, each object left out of memory',
        trials: real,
        masked: true,
        unlearned: true,
      },
      { label: 'The same without masks', trials: real, masked: false, unlearned: true },
      { label: 'Rendered, without masks', trials: rendered, masked: false },
    ];
    const rows: string[][] = [];
    for (const condition of conditions)
      rows.push(await measureCondition(condition, model, assets, context));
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

async function measureCondition(
  { label, trials, masked, unlearned }: Condition,
  model: Model,
  assets: ReadonlyMap<string, ObjectAsset>,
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
