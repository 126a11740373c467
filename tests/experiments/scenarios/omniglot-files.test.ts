import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import {
  drawingName,
  OmniglotData,
} from '../../../experiments/scenarios/omniglot/omniglot-data.js';
import { parseStrokes } from '../../../frameworks/environments/omniglot/drawing.js';
import { Random } from '../../../frameworks/geometry/random.js';
import { realData, scratchFolder } from '../../support/files.js';
import {
  dataSet,
  drawn,
  imageFile,
  LETTERS,
  saveAll,
  written,
} from '../../frameworks/environments/omniglot/pages.js';

const TEXT = 'START\n1.5,-2,0\n3,-4,10\nBREAK\n5,-6,20\nBREAK\n';
const parse = (text) => parseStrokes(Buffer.from(text), 'a.txt');
const read = (files, name = 'Mine_1/1') =>
  new OmniglotData([saveAll(scratchFolder(), files)]).load([name])(name);
const IMAGE = 'images_background/Mine/character01/0000_01.png';
const STROKES = 'strokes_background/Mine/character01/0000_01.txt';
const { [IMAGE]: image, [STROKES]: strokes } = dataSet(['Mine']);
const ONE = { [IMAGE]: image, [STROKES]: strokes };

function outcomesOfDamage(bytes, trials, use) {
  const random = new Random(3);
  const outcomes = new Set();
  for (let trial = 0; trial < trials; trial++) {
    const damaged = Buffer.from(
      bytes.subarray(0, random.chance(0.2) ? random.index(bytes.length) : undefined),
    );
    for (let hits = random.index(4); hits > 0; hits--)
      damaged[random.index(damaged.length)] = random.index(256);
    try {
      use(damaged);
      outcomes.add('read');
    } catch (error) {
      outcomes.add(error.name === 'InputError' ? 'refused' : error);
    }
  }
  return outcomes;
}

describe('stroke files', () => {
  it.each([
    ['clean', TEXT],
    ['with a BOM and CRLF', `\ufeff${TEXT.replaceAll('\n', '\r\n')}`],
    ['in UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
    [
      'in lower case, with spaces',
      TEXT.toLowerCase().replaceAll(',', ' , ').replaceAll('\n', ' \n\n'),
    ],
  ])('are read %s', (_, text) => {
    expect(parse(text)).toEqual([
      [
        [1.5, 2],
        [3, 4],
      ],
      [[5, 6]],
    ]);
  });

  it.each([
    ['START\n', /no pen points/],
    [TEXT.slice(0, -7), /cut short/],
    ['START\n1;2;3\nBREAK', /a.txt, line 2 is "1;2;3"/],
    ['START\n1,5,-2,5,0\nBREAK', /line 2/],
    ['START\n1e9,2,3\nBREAK', /far off the page/],
    ['1,2,3\n'.repeat(20_001), /more than 20000 points/],
  ])('are refused with the cause (%#)', (text, message) => {
    expect(() => parse(text)).toThrow(message);
  });

  it('give strokes or an input error when damaged', () => {
    expect(outcomesOfDamage(Buffer.from(TEXT), 1000, parse)).toEqual(new Set(['read', 'refused']));
  });
});

describe('OmniglotData', () => {
  it('reads zips and folders alike, in any case and with any name', () => {
    const expected = drawn(written(LETTERS.L));
    const renamed = Object.entries(ONE).map(([name, bytes]) => [
      name
        .replace('Mine', 'Mon écrit'.normalize('NFD'))
        .replace(/png|txt|character/g, (word) => word.toUpperCase()),
      bytes,
    ]);
    const zips = {
      'images_background.zip': zipSync({ [IMAGE]: image }),
      'STROKES.ZIP': zipSync({ [`__MACOSX/${STROKES}`]: Buffer.from('junk'), [STROKES]: strokes }),
    };
    expect(read(ONE)).toEqual(expected);
    expect(read(zips)).toEqual(expected);
    expect(read(Object.fromEntries(renamed), 'Mon écrit_1/1')).toEqual(expected);
  });

  it('names what is missing, too large or damaged', () => {
    const wide = Buffer.from(image);
    wide.writeUInt32BE(5000, 16);
    const bomb = zipSync({ [IMAGE]: image, [STROKES]: new Uint8Array(2 ** 21) });
    expect(() => read({ 'notes.txt': 'x' })).toThrow(/no drawings.*monty data fetch omniglot/);
    expect(() => read({ [IMAGE]: image })).toThrow(/no stroke file .* drawing 1 of Mine_1/);
    expect(() => read({ ...ONE, [IMAGE]: wide })).toThrow(/more than 1024 pixels/);
    expect(() => read({ ...ONE, [IMAGE]: imageFile([]) })).toThrow(/blank/);
    expect(() => read({ 'strokes.zip': bomb })).toThrow(/0000_01.txt is larger than the 1 MB/);
    expect(() => read({ 'strokes.zip': bomb.subarray(0, 300) })).toThrow(/not a whole zip/);
  });

  it('gives a drawing or an input error for a damaged zip', () => {
    const folder = scratchFolder();
    const use = (bytes) =>
      new OmniglotData([saveAll(folder, { 'images.zip': bytes })]).load(['Mine_1/1'])('Mine_1/1');
    expect(outcomesOfDamage(zipSync(ONE), 300, use)).toEqual(new Set(['read', 'refused']));
  });

  it('finds the real alphabets, with the pen on the ink', (context) => {
    const data = new OmniglotData([realData(context, 'omniglot')]);
    const count = (name) => data.characters.filter(({ alphabet }) => alphabet === name).length;
    expect(['Balinese', 'Early_Aramaic', 'Greek', 'Korean', 'Latin'].map(count)).toEqual([
      24, 22, 24, 40, 26,
    ]);
    const names = data.characters.slice(0, 136).map(({ name }) => drawingName(name, 20));
    const onInk = names
      .map(data.load(names))
      .flatMap(({ ink, strokes }) =>
        strokes.flat().map(([x, y]) => ink[105 * Math.floor(y) + Math.floor(x)]),
      );
    expect(onInk.filter(Boolean).length / onInk.length).toBeGreaterThan(0.99);
  });
});
