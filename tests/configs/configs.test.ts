import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { configJsonSchema } from '../../configs/json-schema.js';
import { PRESET_NAMES } from '../../configs/presets.js';
import { loadConfig } from '../../experiments/index.js';
import { InputError, Random } from '../../configs/index.js';
import { scratchFolder } from '../support/files.js';

const YAML =
  'extends: demo\nname: mine\nepisodes:\n  max_total_steps: 900\nagent: { type: distant }\n';
const MEANT = {
  extends: 'demo',
  name: 'mine',
  description: '',
  episodes: { maxTotalSteps: 900 },
  agent: { type: 'distant' },
};

function saved(name, data) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, data);
  return path;
}

it.each(PRESET_NAMES)('resolves %s to a config that resolves to itself', async (name) => {
  const config = await loadConfig(name);
  expect(await loadConfig(JSON.parse(JSON.stringify(config)))).toEqual(config);
});

describe('a config file', () => {
  it.each([
    ['plain.yaml', YAML],
    ['bom.yml', `\uFEFF${YAML}`],
    ['windows é.YAML', YAML.replaceAll('\n', '\r\n')],
    ['wide.yaml', Buffer.from(`\uFEFF${YAML}`, 'utf16le')],
    ['wide-big-endian.yaml', Buffer.from(`\uFEFF${YAML}`, 'utf16le').swap16()],
    ['editor.json', JSON.stringify({ $schema: 'monty.schema.json', ...MEANT }, null, '\t')],
    ['code.mjs', `export default ${JSON.stringify(MEANT)};`],
    ['typed.ts', `const config: object = ${JSON.stringify(MEANT)};\nexport default config;`],
  ])('reads the same as %s', async (name, data) => {
    expect(await loadConfig(saved(name, data))).toEqual(await loadConfig(MEANT));
  });

  it('extends another, and each finds its paths from where it lies', async () => {
    const folder = scratchFolder();
    mkdirSync(join(folder, 'base'));
    writeFileSync(join(folder, 'base', 'a.yaml'), 'objects: { paths: [scans] }\nseed: 1\n');
    writeFileSync(join(folder, 'b.yaml'), 'extends: base/a.yaml\nmodel: b.monty\n');
    expect(await loadConfig(join(folder, 'b.yaml'))).toMatchObject({
      seed: 1,
      model: join(folder, 'b.monty'),
      objects: { paths: [join(folder, 'base', 'scans')] },
    });
  });

  it.each([
    ['extends: wrong.yaml', /extends itself/],
    ['extends: demoo', /"demoo".*"demo"/],
    ['seed: [', /not valid YAML/],
    ['- 1', /holds no config/],
    ['agent: { type: distent }', /agent\.type.*"distant"/],
    ['epochs: 3', /episodes\.epochs/],
    ['episodes: { maxTotalSteps: 1, max_total_steps: 2 }', /max_?[tT]otal_?[sS]teps/],
    ['modules: [{ id: A, inputs: [patch], votesFrom: [B] }]', /"B".*no such/],
    ['modules: [{ id: A, inputs: [patch, A2] }, { id: A2, inputs: [patch, A] }]', /feeds itself/],
    [
      '{ agents: [{ id: a, sensors: [{ id: s }, { id: t }] }], modules: [{ id: A, inputs: [s] }] }',
      /"t" feeds no module/,
    ],
    ['{ room: {}, robot: {} }', /different worlds/],
    [`name: ${'x'.repeat(2 ** 20)}`, /1 MB/],
  ])('is refused with its name and the cause: case %#', async (text, cause) => {
    const failure = await loadConfig(saved('wrong.yaml', text)).catch((error) => error);
    expect(failure).toBeInstanceOf(InputError);
    expect(failure.message).toContain('wrong.yaml');
    expect(failure.message).toMatch(cause);
  });

  it('gives a config or an input error however it is damaged', async () => {
    const random = new Random(11);
    const whole = JSON.stringify(await loadConfig('randrot_noise_10distinctobj_finger_and_eye'));
    const values = [...whole.matchAll(/(?<=:)(null|true|false|[\d.]+|"[^"]*")/g)];
    const path = saved('damaged.json', '');
    let refused = 0;
    for (let round = 0; round < 150; round++) {
      const { index, 0: value } = random.pick(values);
      const other = random.pick([
        'null',
        '-1',
        '"x"',
        '[]',
        '{}',
        '[null]',
        '1e999',
        '{"__proto__":1}',
        '"',
      ]);
      writeFileSync(path, whole.slice(0, index) + other + whole.slice(index + value.length));
      await loadConfig(path).catch((error) => {
        expect(error).toBeInstanceOf(InputError);
        refused++;
      });
    }
    expect(refused).toBeGreaterThan(50);
  });
});

it('has a JSON Schema with every key, each of which the docs name', async () => {
  const { properties } = configJsonSchema();
  const config = await loadConfig({});
  const page = readFileSync(new URL('../../docs/configs.md', import.meta.url), 'utf8');
  expect(Object.keys(properties)).toEqual([...Object.keys(config), '$schema', 'extends']);
  expect(properties.agent.properties.type.enum).toEqual(['surface', 'distant']);
  const sections = ['objects', 'episodes', 'agent', 'sensor', 'policy', 'learning', 'pretraining'];
  const keys = [config, ...sections.map((name) => config[name])].flatMap(Object.keys);
  expect(keys.filter((key) => !new RegExp(`[\`.]${key}[\`.]`).test(page))).toEqual([]);
});
