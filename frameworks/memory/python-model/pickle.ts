import pickleparser from 'pickleparser';

/**
 * What a pickle would have made by calling a Python class or function. Nothing is called: the
 * name, the arguments and the state are only recorded. As a map, it holds a dict subclass's items.
 */
export class PythonObject extends Map<unknown, unknown> {
  /** Such as "numpy.dtype". */
  readonly type: string;
  readonly args: readonly unknown[];
  state: unknown;

  constructor(type: string, args: readonly unknown[]) {
    super();
    this.type = type;
    this.args = args;
  }

  /** The parser calls this in place of assigning attributes. */
  __setstate__(state: unknown): void {
    this.state = state;
  }

  /** The parser calls this for the items of a list subclass, which no model needs. */
  push(): void {
    return;
  }
}

/** Marks the data that a pickle leaves to its container, such as a tensor's storage. */
export const PERSISTENT = 'persistent id';

/** Dicts become maps, and tuples, lists and sets become arrays. */
export function unpickle(bytes: Uint8Array): unknown {
  const resolve = (module: string, name: string): ((...args: unknown[]) => PythonObject) => {
    const type = `${module}.${name}`;
    // Not an arrow function, since the parser also calls it with `new`.
    const record = function (...args: unknown[]): PythonObject {
      return new PythonObject(type, args);
    };
    return Object.assign(record, { type });
  };
  return new pickleparser.Parser({
    nameResolver: { resolve },
    persistentResolver: { resolve: (id): PythonObject => new PythonObject(PERSISTENT, [id]) },
    unpicklingTypeOfDictionary: 'Map',
  }).parse(bytes);
}

/** A dict's item, or an object's attribute. Undefined if there is none. */
export function member(owner: unknown, key: unknown): unknown {
  if (!(owner instanceof Map)) return undefined;
  const state = owner instanceof PythonObject ? owner.state : undefined;
  return owner.get(key) ?? (state instanceof Map ? state.get(key) : undefined);
}

/** A dict's items. Empty for anything else. */
export function itemsOf(value: unknown): [unknown, unknown][] {
  return value instanceof Map ? [...(value as Map<unknown, unknown>)] : [];
}

/** A list's, tuple's or set's items. Empty for anything else. */
export function listOf(value: unknown): unknown[] {
  const isSet = value instanceof PythonObject && value.type.endsWith('.set');
  const items = isSet ? value.args[0] : value;
  return Array.isArray(items) ? items : [];
}

export function nameOf(key: unknown): string {
  if (typeof key === 'string') return key;
  throw new TypeError('a name is not text');
}
