import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, it, onTestFinished } from 'vitest';
import { ChildChannel } from '../../../../experiments/io/processes/child-channel.js';
import { inTurn, permit, permitFor } from '../../../../experiments/io/processes/permits.js';
import { loadConfig } from '../../../../experiments/io/files/config-files.js';
import { openSeries } from '../../../../experiments/scenarios/robot/series.js';
import { ACTION_SPACES } from '../../../../frameworks/embodiment/actions.js';
import { checkEnvironment } from '../../../../frameworks/environments/conformance.js';
import { RemoteEnvironment } from '../../../../frameworks/environments/remote/remote-environment.js';
import { Random } from '../../../../frameworks/geometry/random.js';
import { InputError } from '../../../../frameworks/input/input-error.js';
import { monty } from '../../../support/command.js';
import { examplesIn, runCommandExample } from '../../../support/doc-examples.js';
import { scratchFolder } from '../../../support/files.js';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const SERVER = here('server.mjs');
const hasPython = spawnSync('python3', ['--version']).status === 0;
const AGENTS = [
  {
    id: 'hand',
    position: [0, 0, 0.2],
    actionSpace: ACTION_SPACES.distant,
    sensors: [{ id: 'eye', width: 3, height: 2, zoom: 10 }],
  },
];

function connect(command, options = {}) {
  const environment = new RemoteEnvironment(AGENTS, new ChildChannel({ command, ...options }));
  onTestFinished(() => environment.close());
  return environment;
}
const node = (...words) => [process.execPath, SERVER, ...words];
const scripted = (exchange) =>
  new RemoteEnvironment(AGENTS, { name: 'It', exchange, close: () => Promise.resolve() });
const isAlive = (file) => {
  try {
    return process.kill(Number(readFileSync(file, 'utf8')), 0);
  } catch {
    return false;
  }
};

const DEPTH = Buffer.from(Float32Array.of(0.5, 0, NaN, -1, Infinity, 2).buffer).toString('base64');
const RGB = Buffer.from(Array.from({ length: 18 }, (_, at) => at)).toString('base64');
const reply = (sensor = {}, agent = {}, id = 1) =>
  JSON.stringify({
    id,
    agents: {
      hand: {
        position: [1, 2, 3],
        rotation: [0, 0, 1, 0],
        sensors: {
          eye: { position: [0, 0, 0], rotation: [1, 0, 0, 0], depth: DEPTH, rgb: RGB, ...sensor },
        },
        ...agent,
      },
    },
  });

describe('the protocol', () => {
  it('believes the server about poses and images, and moves on from there', async () => {
    const requests = [];
    const environment = scripted(async (line) =>
      reply({ hfov: 90 }, { joints: [0.5] }, requests.push(JSON.parse(line))),
    );
    environment.addObject({ name: 'mug', position: [0, 1, 0] });
    const { eye } = (await environment.reset()).hand;
    expect([...eye.depthImage().valid]).toEqual([1, 0, 0, 0, 0, 1]);
    expect([eye.depthImage().depth[5], eye.color(5)]).toEqual([2, [15, 16, 17]]);
    expect(eye.camera.pixelPitch).toBeCloseTo(2 / 3);
    expect(environment.proprioception().hand).toMatchObject({ position: [1, 2, 3], joints: [0.5] });
    await environment.step([{ action: 'move_forward', agentId: 'hand', distance: 1 }]);
    expect(requests[0].agents.hand.sensors.eye.hfov).toBeCloseTo(11.42, 2);
    expect(requests[1]).toMatchObject({
      ...{ protocol: 1, id: 2, type: 'step', agents: { hand: { position: [1, 2, 4] } } },
      objects: [{ name: 'mug', position: [0, 1, 0], rotation: [1, 0, 0, 0], scale: [1, 1, 1] }],
    });
    expect(requests[1].actions).toEqual([
      { action: 'move_forward', agent_id: 'hand', distance: 1 },
    ]);
  });

  it.each([
    ['[]', /a reply that is wrong/],
    [reply({}, {}, 7), /request 1 with the id 7/],
    ['{"id":1,"error":"too hot"}', /reported an error: too hot/],
    ['{"id":1}', /"agents.hand" is wrong/],
    [reply({}, { rotation: [0, 0, 0, 0] }), /"agents.hand.rotation".*unit quaternion/],
    [reply({ depth: '*' }), /eye.depth" that is not base64/],
    [reply({ width: 4 }), /24 bytes of "agents.hand.sensors.eye.depth".*32/],
    [reply({ width: 1e6 }), /eye.width/],
  ])('names the fault in a reply (%#)', async (line, message) => {
    await expect(scripted(async () => line).reset()).rejects.toThrow(message);
  });

  it('gives a result or an input error for a damaged reply', async () => {
    const random = new Random(11);
    const pieces = ['', '"', '{', ']', '-', '1e999', 'null', '9', ',', '=', '\\'];
    const outcomes = new Set();
    for (let trial = 0; trial < 600; trial++) {
      const at = random.index(reply().length);
      const line = reply().slice(0, at) + random.pick(pieces) + reply().slice(at + random.index(3));
      const outcome = await scripted(async () => line)
        .reset()
        .then(
          () => 'read',
          (error) => error.name,
        );
      outcomes.add(outcome);
    }
    expect(outcomes).toEqual(new Set(['read', 'InputError']));
  });
});

describe('a child process', () => {
  it('conforms, with Windows line endings too', () =>
    checkEnvironment(
      () => new RemoteEnvironment(AGENTS, new ChildChannel({ command: node('windows') })),
    ));

  it('that dies is reported with its code and last words', async () => {
    const environment = connect(node('die'));
    await environment.reset();
    await expect(environment.step([])).rejects.toThrow(/exited with code 3.*OSError: no camera/);
  });

  it('that hangs is reported and ended', async () => {
    const pid = join(scratchFolder(), 'pid');
    await expect(connect(node('hang', pid), { timeoutSeconds: 1 }).reset()).rejects.toThrow(
      /did not answer within 1 s/,
    );
    expect(isAlive(pid)).toBe(false);
  });

  it('that will not end is killed', async () => {
    const pid = join(scratchFolder(), 'pid');
    const environment = connect(node('stubborn', pid));
    await environment.reset();
    expect(isAlive(pid)).toBe(true);
    await environment.close();
    expect(isAlive(pid)).toBe(false);
  });

  it.each([
    ['chat', /not JSON: "Starting up"/],
    ['twice', /answers no request|with the id 1/],
    ['flood', /more than 64 MB/],
  ])('that talks nonsense (%s) is reported', async (mode, message) => {
    const environment = connect(node(mode));
    await expect(environment.reset().then(() => environment.step([]))).rejects.toThrow(message);
  });

  it('that cannot start is an input error', async () => {
    await expect(connect(['no such program']).reset()).rejects.toThrow(
      /cannot be started \(ENOENT\)/,
    );
    await expect(connect(node(), { path: join(scratchFolder(), 'no') }).reset()).rejects.toThrow(
      InputError,
    );
    await expect(connect(node(), { path: SERVER }).reset()).rejects.toThrow(InputError);
  });

  it('gets its arguments as they are written', async () => {
    const words = 'a b; $HOME "c" *';
    await expect(connect(node('echo', '', words)).reset()).rejects.toThrow(`an error: ${words}`);
  });

  it('is refused where the run was not planned, as on a queue worker', async () => {
    const config = await loadConfig({ robot: { remote: { command: node(), parallel: true } } });
    expect(() => openSeries(config)).toThrow(/"robot.remote.command".*--queue/);
  });

  it('has the robot to itself', async () => {
    const events = [];
    const work = async () => {
      events.push('start');
      await new Promise((resolve) => setTimeout(resolve, 30));
      events.push('end');
    };
    const program = { command: ['arm'] };
    permit(program);
    await Promise.all([1, 2].map(() => inTurn(permitFor(program), work)));
    expect(events).toEqual(['start', 'end', 'start', 'end']);
  });
});

describe('monty run', () => {
  it('recognises the shapes of the example server', async (context) => {
    if (!hasPython) context.skip('needs python3');
    const block = examplesIn('docs/robots.md', 'sh')[1].replace(
      'docs/examples/shapes.yaml',
      `"${here('../../../../docs/examples/shapes.yaml')}"`,
    );
    const [printed] = await runCommandExample(block, scratchFolder());
    expect(printed).toContain('100.0% correct in 2 episodes');
  });

  it('exits with 2 and one line if the command is no list', async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'c.yaml'), 'robot: {remote: {command: python3 server.py}}');
    const { code, stderr } = await monty(['run', 'c.yaml'], { cwd: folder });
    expect([code, stderr]).toEqual([
      2,
      expect.stringMatching(/^error: .*robot.remote.command.*list.*\n$/),
    ]);
  });
});
