import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Random } from '../../../frameworks/geometry/random.js';
import { InputError } from '../../../frameworks/input/input-error.js';
import { Configuration } from '../../../frameworks/simulator/configuration/configuration.js';
import { readConfiguration } from '../../../frameworks/simulator/configuration/read-json.js';
import { writeConfiguration } from '../../../frameworks/simulator/configuration/write-json.js';
import { KINDS } from '../../../frameworks/simulator/scenes/schemas.js';

function read(text, kind = 'other', warnings = []) {
  const host = { resolvePath: (path) => path, warn: (message) => warnings.push(message) };
  return readConfiguration(text, KINDS[kind].schema, host);
}

/** Everything in a configuration as plain data, to compare without its own `equals`. */
const contents = (config) => ({
  values: new Map(config.keys().map((key) => [key, [config.typeOf(key), config.get(key)]])),
  groups: new Map(config.subconfigKeys().map((key) => [key, contents(config.getSubconfig(key))])),
});

describe('a configuration', () => {
  it('knows the type of each value, and shows it as text', () => {
    const config = new Configuration()
      .set('on', true)
      .set('count', 3)
      .set('mass', 3, { type: 'double' })
      .set('tilt', 0.5, { type: 'angle' })
      .set('at', [1, 2.5, 3])
      .set('turn', { w: 1, x: 0, y: 0, z: 0 });
    expect([...config.keysAndTypes().values()].join()).toBe(
      'boolean,integer,double,angle,vec3,quaternion',
    );
    expect(config.keys().map((key) => config.getAsString(key))).toEqual([
      'true',
      '3',
      '3.0',
      '0.5',
      '[1.0, 2.5, 3.0]',
      '[1.0, 0.0, 0.0, 0.0]',
    ]);
    expect(config.keys('double')).toEqual(['mass']);
    expect([config.has('count', 'integer'), config.has('count', 'double')]).toEqual([true, false]);
    expect(config.set('mass', 4).typeOf('mass')).toBe('double');
    expect(config.set('mass', 'heavy').typeOf('mass')).toBe('string');
    expect(() => config.get('count', 'vec3')).toThrow('"count" has the type integer, not vec3.');
    expect(() => config.get('cuont', 'integer')).toThrow('Did you mean "count"?');
    for (const bad of [NaN, [1, 2, 3, 4, 5], [1, Infinity, 3], null, {}])
      expect(() => config.set('bad', bad)).toThrow(InputError);
  });

  it('hands out subconfigurations by copy or by reference, and shares no value', () => {
    const at = [1, 2, 3];
    const config = new Configuration().set('at', at);
    at[0] = 9;
    config.editSubconfig('a').editSubconfig('b').set('deep', 1);
    const copy = config.getSubconfig('a').set('extra', 2);
    expect(config.find('extra')).toEqual([]);
    config.setSubconfig('a', copy);
    copy.set('later', 3);
    expect(['extra', 'deep', 'b', 'later'].map((key) => config.find(key))).toEqual([
      ['a', 'extra'],
      ['a', 'b', 'deep'],
      ['a', 'b'],
      [],
    ]);
    expect(config.remove('at')).toEqual([1, 2, 3]);
    expect(config.remove('a').get('extra')).toBe(2);
    expect(config.equals(new Configuration())).toBe(true);
  });

  it('merges at every depth, where a default never replaces what was set', () => {
    const under = new Configuration().init('mass', 1).set('mass', 5).set('name', 'old');
    under.editSubconfig('user').set('a', 1).set('b', 1);
    const over = new Configuration().init('mass', 1).init('new', 7).set('name', 'new');
    over.editSubconfig('user').set('b', 2);
    const merged = JSON.parse(writeConfiguration(under.merge(over)));
    expect(merged).toEqual({ mass: 5, name: 'new', user: { a: 1, b: 2 } });
    expect(under.get('new')).toBe(7);
  });

  it('saves neither untouched defaults nor hidden values, and checks translated ones', () => {
    const config = new Configuration()
      .init('mass', 1)
      .init('margin', 0.04)
      .init('shader', 'flat', { choices: ['flat', 'phong'] })
      .set('__cache', 'x', { hidden: true });
    expect(writeConfiguration(config)).toBe('{}\n');
    config.set('mass', 1).set('shader', 'PHONG').set('__cache', 'y');
    expect(JSON.parse(writeConfiguration(config))).toEqual({ mass: 1, shader: 'phong' });
    expect(config.flags('shader')).toMatchObject({ isDefault: false, isTranslated: true });
    expect(config.keys()).not.toContain('__cache');
    expect(() => config.set('shader', 'pong')).toThrow('Did you mean "phong"?');
    expect(() => config.set('mass', 'x')).toThrow('"mass" must be a whole number.');
    expect(config.get('shader')).toBe('phong');
  });

  it('is unequal to one that differs in a type, a value or a nested key', () => {
    const texts = ['{"a":1}', '{"a":1.0}', '{"a":2}', '{"a":{}}', '{"a":{"b":1}}', '{"b":1}', '{}'];
    for (const a of texts) for (const b of texts) expect(read(a).equals(read(b))).toBe(a === b);
  });
});

describe('JSON', () => {
  const count = (length) => JSON.stringify(Array.from({ length }, (_, at) => at));

  it.each([
    ['n', '1', 'integer'],
    ['n', '1.0', 'double'],
    ['n', '1E2', 'double'],
    ['n', '"1.0 \\" [2"', 'string'],
    ['n', '[1, 2]', 'vec2i'],
    ['n', '[1.0, 2]', 'vec2'],
    ['n', '[1, 2.5]', 'vec2'],
    ['n', count(3), 'vec3'],
    ['n', count(4), 'vec4'],
    ['myOrientation', count(4), 'quaternion'],
    ['n', count(9), 'mat3'],
    ['n', count(16), 'mat4'],
    ['__proto__', 'true', 'boolean'],
  ])('reads "%s": %s as %s', (key, text, type) => {
    const config = read(`{"${key}": ${text}}`);
    expect(config.typeOf(key)).toBe(type);
    expect(config.get(key)).toEqual(
      type === 'quaternion' ? { w: 0, x: 1, y: 2, z: 3 } : JSON.parse(text),
    );
  });

  it('numbers the items of other lists, and warns of what it skips or may be misspelt', () => {
    const warnings = [];
    const text = `{"mas": 2, "user_defined": {"tags": ["a", 1], "no": null, "none": []}}`;
    const user = read(text, 'object', warnings).getSubconfig('user_defined');
    expect(user.getSubconfig('tags').keys()).toEqual(['000', '001']);
    expect(warnings).toEqual([
      '"mas" has no effect. Did you mean "mass"?',
      'In "user_defined", "no" is empty, and is skipped.',
      'In "user_defined", "none" is empty, and is skipped.',
    ]);
  });

  it.each([
    ['{\n"mass": 1,\n}', 'object', /not valid JSON.*line 3/],
    ['{\n"a": 1,\n"mass": NaN\n}', 'object', /Unexpected token 'N', on line 3\.$/],
    ['', 'object', /not valid JSON/],
    ['[1]', 'object', /one JSON object/],
    ['{"mass": "9"}', 'object', /"mass" must be a number/],
    ['{"mass": 1e999}', 'object', /"mass" must be a number/],
    ['{"scale": [1, 0, 1]}', 'stage', /"scale" must be without zeros/],
    ['{"up": [0, 1]}', 'stage', /"up" must be a list of 3 numbers/],
    ['{"timestep": 0}', 'physics', /"timestep" must be above 0/],
    ['{"lights": {"a": {"type": "pont"}}}', 'lighting', /In "lights.a".*Did you mean "point"/],
    [
      '{"object_instances": [3]}',
      'scene_instance',
      /In "object_instances", "000" must be an object/,
    ],
    [`{"a": ${'['.repeat(1e5)}`, 'other', /more than 100 deep/],
  ])('refuses bad file %#', (text, kind, message) => {
    expect(() => read(text, kind)).toThrow(message);
  });

  it('keeps every type and value through a round trip', () => {
    const number = fc
      .oneof(fc.integer(), fc.double({ noNaN: true, noDefaultInfinity: true }))
      .map((each) => each + 0);
    const list = (length, item = number) =>
      fc.array(item, { minLength: length, maxLength: length });
    const typed = Object.entries({
      boolean: fc.boolean(),
      integer: fc.maxSafeInteger(),
      double: number,
      angle: number,
      string: fc.string({ unit: 'binary' }),
      vec2: list(2),
      vec2i: list(2, fc.integer()),
      vec3: list(3),
      vec4: list(4),
      quaternion: list(4).map(([w, x, y, z]) => ({ w, x, y, z })),
      mat3: list(9),
      mat4: list(16),
    }).map(([type, value]) => fc.tuple(value, fc.constant({ type })));
    const key = fc.oneof(
      fc.constantFrom('000', '001', '002', 'rotation', '__proto__'),
      fc.string(),
    );
    const entry = fc.tuple(
      fc.array(fc.constantFrom('000', '001', 'a'), { maxLength: 2 }),
      key,
      fc.oneof(...typed),
    );
    const property = fc.property(fc.array(entry, { maxLength: 12 }), (entries) => {
      const config = new Configuration();
      for (const [trail, name, value] of entries)
        trail.reduce((at, step) => at.editSubconfig(step), config).set(name, ...value);
      expect(contents(read(writeConfiguration(config)))).toEqual(contents(config));
    });
    fc.assert(property, { seed: 1, numRuns: 400 });
  });

  it('keeps a list of numbers that would look like a vector', () => {
    const config = new Configuration();
    config.editSubconfig('list').set('000', 1).set('001', 2.5);
    expect(contents(read(writeConfiguration(config)))).toEqual(contents(config));
  });

  it('gives an input error or a config that saves and reloads, however it is damaged', () => {
    const text = `{"stage_instance": {"template_name": "room", "rotation": [1, 0, 0, 0.0]},
      "object_instances": [{"motion_type": "DYNAMIC", "uniform_scale": 2, "user_defined": {"a": [1, "b\\n"]}}],
      "user_defined": {"tilt": 1.5e0, "quat": [1, 2, 3, 4], "__types": {"tilt": "angle"}}}`;
    const tokens = text.match(/"[^"]*"|[\d.e]+|\S/g);
    const random = new Random(7);
    let loaded = 0;
    for (let run = 0; run < 1500; run++) {
      const damaged = [...tokens];
      const stranger = random.pick([...tokens, 'null', '[]', '{}', '-0', '\\', '']);
      damaged[random.pick([...tokens.keys()])] = stranger;
      let config;
      try {
        config = read(damaged.join(''), 'scene_instance');
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        continue;
      }
      loaded++;
      expect(read(writeConfiguration(config), 'scene_instance').equals(config)).toBe(true);
    }
    expect(loaded).toBeGreaterThan(100);
  });
});
