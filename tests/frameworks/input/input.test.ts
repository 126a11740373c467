import { expect, test } from 'vitest';
import { InputError, messageOf } from '../../../frameworks/input/input-error.js';
import { suggest } from '../../../frameworks/input/suggest.js';
import { camelCase, decodeText, printable } from '../../../frameworks/input/text.js';

const TEXT = 'name: café\nsize: 5°\n';

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
  ['UTF-16LE', Buffer.from(TEXT, 'utf16le')],
  ['UTF-16LE with a mark', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['UTF-16BE', Buffer.from(TEXT, 'utf16le').swap16()],
  ['UTF-16BE with a mark', Buffer.from(`\ufeff${TEXT}`, 'utf16le').swap16()],
  ['Windows-1252', Buffer.from(TEXT, 'latin1')],
  ['CRLF line ends', Buffer.from(TEXT.replaceAll('\n', '\r\n'))],
  ['CR line ends', Buffer.from(TEXT.replaceAll('\n', '\r'))],
])('decodes %s', (_, bytes) => {
  expect(decodeText(bytes)).toBe(TEXT);
});

test('decodes the punctuation in which Windows-1252 differs from Latin-1', () => {
  expect(decodeText(Uint8Array.of(0x93, 0x80, 0x35, 0x94, 0x96, 0x9f))).toBe('“€5”–Ÿ');
});

test('decodes very short files', () => {
  expect([decodeText(Uint8Array.of()), decodeText(Uint8Array.of(65))]).toEqual(['', 'A']);
});

test('control characters are shown, not obeyed', () => {
  expect(printable('é\n\u001b[0m')).toBe('é\\n\\u001b[0m');
  expect(printable('\u007f\u009b')).toBe('\\u007f\\u009b');
});

test('snake case becomes camel case', () => {
  const keys = ['max_match_distance', 'pc1_is_pc2', 'patch_0', '_private', 'alreadyCamel'];
  expect(keys.map(camelCase)).toEqual([
    'maxMatchDistance',
    'pc1IsPc2',
    'patch0',
    '_private',
    'alreadyCamel',
  ]);
});

test.each([
  ['bannana', 'Did you mean "banana"?'],
  ['MUG', 'Did you mean "mug"?'],
  ['drill', 'Did you mean "power_drill"?'],
  ['xylophone', 'Choose from: mug, banana, power_drill.'],
  ['', 'Choose from: mug, banana, power_drill.'],
])('suggests a mend for "%s"', (name, mend) => {
  expect(suggest(name, ['mug', 'banana', 'power_drill'])).toBe(mend);
});

test('a list of choices is cut short, or said to be empty', () => {
  expect(suggest('xylophone', [...'abcdefghijklmno'])).toMatch(/k, l and 3 more\.$/);
  expect(suggest('mug', [])).toBe('There is nothing to choose from.');
});

test('anything thrown has a message', () => {
  expect(String(new InputError('No such file.'))).toBe('InputError: No such file.');
  expect([new Error('broken'), 'text', 7].map(messageOf)).toEqual(['broken', 'text', '7']);
});
