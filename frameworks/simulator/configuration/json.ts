import { InputError, messageOf } from '../../input/input-error.js';
import { printable } from '../../input/text.js';

/** A number as its file spells it, since `1` and `1.0` have different types. */
export class JsonNumber {
  readonly value: number;
  readonly isDouble: boolean;

  constructor(text: string) {
    this.value = Number(text);
    this.isDouble = /[.e]/i.test(text) || !Number.isSafeInteger(this.value);
  }
}

export type JsonObject = ReadonlyMap<string, Json>;
export type Json = null | boolean | string | JsonNumber | Json[] | JsonObject;

const DEEPEST = 100;
const UNEXPECTED = /^Unexpected token '.+?'/s;

/** A string's quotes and escapes are separate tokens, so that no match can outgrow the stack. */
const TOKEN = /\\.|"|-?\d[\d.eE+-]*|[[\]{}]/g;

/** Parses a JSON object, keeping the order of its keys and the spelling of its numbers. */
export function parseJson(text: string): JsonObject {
  const marked = markTokens(text);
  try {
    JSON.parse(text);
  } catch (error) {
    throw new InputError(`It is not valid JSON: ${explain(messageOf(error), text)}.`);
  }
  const json = unmark(JSON.parse(marked));
  if (json instanceof Map) return json as JsonObject;
  throw new InputError('It must hold one JSON object, between { and }.');
}

/** Puts `s` before the text of each string, and turns each number into a string after `n`. */
function markTokens(text: string): string {
  let [inString, depth] = [false, 0];
  return text.replace(TOKEN, (token) => {
    if (token === '"') {
      inString = !inString;
      return inString ? '"s' : '"';
    }
    if (inString) return token;
    if (token === ']' || token === '}') depth--;
    else if (token !== '[' && token !== '{') return `"n${token}"`;
    else if (++depth > DEEPEST) {
      throw new InputError(`It nests more than ${DEEPEST} deep. Flatten it.`);
    }
    return token;
  });
}

function unmark(value: unknown): Json {
  if (value === null || typeof value === 'boolean') return value;
  if (typeof value === 'string') {
    return value.startsWith('s') ? value.slice(1) : new JsonNumber(value.slice(1));
  }
  if (Array.isArray(value)) return value.map(unmark);
  return new Map(
    Object.entries(value as object).map(([key, each]) => [key.slice(1), unmark(each)]),
  );
}

/** The parser's cause, with the line in place of its position or its excerpt. */
function explain(message: string, text: string): string {
  const token = UNEXPECTED.exec(message);
  const placed = token ? undefined : /^(.*?)(?: in JSON)? at position (\d+)/s.exec(message);
  const cause = token?.[0] ?? placed?.[1];
  if (cause === undefined) return printable(message);
  const before = text.slice(0, placed ? Number(placed[2]) : unexpectedTokenAt(text));
  return `${printable(cause)}, on line ${before.split('\n').length}`;
}

/** Node gives no position for this fault, so bisection finds the longest start that lacks it. */
function unexpectedTokenAt(text: string): number {
  let [sound, faulty] = [0, text.length];
  while (faulty - sound > 1) {
    const middle = (sound + faulty) >> 1;
    try {
      JSON.parse(text.slice(0, middle));
      sound = middle;
    } catch (error) {
      if (UNEXPECTED.test(messageOf(error))) faulty = middle;
      else sound = middle;
    }
  }
  return sound;
}
