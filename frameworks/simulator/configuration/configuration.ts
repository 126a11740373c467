import { InputError } from '../../input/input-error.js';
import { suggest } from '../../input/suggest.js';
import { printable } from '../../input/text.js';
import {
  frozen,
  inferType,
  TYPES,
  valueToJson,
  type ConfigType,
  type ConfigValue,
  type ConfigValues,
} from './values.js';

export interface ValueOptions {
  /** Default: the first type that the value fits. */
  readonly type?: ConfigType;
  /** For the program's own use: it is never saved or listed. */
  readonly hidden?: boolean;
  /** Makes the value a translated one: text that must be one of these, in any letter case. */
  readonly choices?: readonly string[];
  /** It names a file, and is saved relative to the file that holds it. */
  readonly path?: boolean;
}

export interface ValueFlags {
  /** It has not been set since `init`. */
  readonly isDefault: boolean;
  readonly isHidden: boolean;
  readonly isTranslated: boolean;
  readonly isPath: boolean;
}

interface Entry extends ValueOptions {
  readonly type: ConfigType;
  readonly value: ConfigValue;
  readonly isDefault: boolean;
  /** It began with `init`, so its type is fixed. */
  readonly declared: boolean;
}

export const quoted = (text: string): string =>
  `"${printable(text.length > 200 ? `${text.slice(0, 200)}…` : text)}"`;

/** Typed values and nested subconfigurations by key, in the order in which they were added. */
export class Configuration {
  private readonly entries: Map<string, Entry> = new Map();
  private readonly children: Map<string, Configuration> = new Map();

  /** Declares a key with its default, which is not saved until it is set. Its type is then fixed. */
  init(key: string, value: ConfigValue, options: ValueOptions = {}): this {
    return this.store(key, value, { ...options, isDefault: true, declared: true });
  }

  /** A key keeps its flags, and also its type if the value fits it. */
  set(key: string, value: ConfigValue, options: ValueOptions = {}): this {
    const old = this.entries.get(key);
    const kept = old && (old.declared || TYPES[old.type].fits(value)) ? old.type : undefined;
    const type = old?.declared ? old.type : (options.type ?? kept);
    return this.store(key, value, { declared: false, ...old, ...options, type, isDefault: false });
  }

  /** Without a type, a missing key gives undefined. With one, it must be there and of that type. */
  get(key: string): ConfigValue | undefined;
  get<Type extends ConfigType>(key: string, type: Type): ConfigValues[Type];
  get(key: string, type?: ConfigType): ConfigValue | undefined {
    if (type === undefined) return this.entries.get(key)?.value;
    const entry = this.entryAt(key);
    if (entry.type === type) return entry.value;
    throw new InputError(`${quoted(key)} has the type ${entry.type}, not ${type}.`);
  }

  getAsString(key: string): string {
    const { value, type } = this.entryAt(key);
    return typeof value === 'string' ? value : valueToJson(value, type);
  }

  typeOf(key: string): ConfigType | undefined {
    return this.entries.get(key)?.type;
  }

  flags(key: string): ValueFlags {
    const { isDefault, hidden = false, choices, path = false } = this.entryAt(key);
    return { isDefault, isHidden: hidden, isTranslated: choices !== undefined, isPath: path };
  }

  has(key: string, type?: ConfigType): boolean {
    return type ? this.typeOf(key) === type : this.entries.has(key);
  }

  /** Of the values that are not hidden: all, or those of one type. */
  keys(type?: ConfigType): string[] {
    return [...this.entries.keys()].filter(
      (key) => this.has(key, type) && !this.entryAt(key).hidden,
    );
  }

  keysAndTypes(): Map<string, ConfigType> {
    return new Map(this.keys().map((key) => [key, this.entryAt(key).type]));
  }

  /** Removes a value or a subconfiguration, and returns it. */
  remove(key: string): ConfigValue | Configuration | undefined {
    const removed = this.get(key) ?? this.children.get(key);
    this.entries.delete(key);
    this.children.delete(key);
    return removed;
  }

  /** The keys that lead to the shallowest value or subconfiguration under `key`, or none. */
  find(key: string): string[] {
    const waiting: [Configuration, string[]][] = [[this, []]];
    for (const [config, trail] of waiting) {
      if (config.has(key) || config.children.has(key)) return [...trail, key];
      for (const [name, child] of config.children) waiting.push([child, [...trail, name]]);
    }
    return [];
  }

  subconfigKeys(): string[] {
    return [...this.children.keys()];
  }

  hasSubconfig(key: string): boolean {
    return this.children.has(key);
  }

  /** A copy, which is empty if there is no such subconfiguration. */
  getSubconfig(key: string): Configuration {
    return this.children.get(key)?.clone() ?? new Configuration();
  }

  /** The subconfiguration itself, which is added if it is missing. */
  editSubconfig(key: string): Configuration {
    const child = this.children.get(key) ?? new Configuration();
    this.adopt(key, child);
    return child;
  }

  /** Stores a copy. */
  setSubconfig(key: string, config: Configuration): this {
    this.adopt(key, config.clone());
    return this;
  }

  /** Lays `other` over this, at every depth. Its untouched defaults only fill gaps. */
  merge(other: Configuration): this {
    for (const [key, entry] of other.entries) {
      const old = this.entries.get(key);
      if (entry.isDefault && (old ?? this.children.has(key))) continue;
      if (old?.declared) this.set(key, entry.value);
      else this.store(key, entry.value, entry);
    }
    for (const [key, child] of other.children) this.editSubconfig(key).merge(child);
    return this;
  }

  clone(): Configuration {
    const copy = new Configuration();
    for (const [key, entry] of this.entries) copy.entries.set(key, entry);
    for (const [key, child] of this.children) copy.children.set(key, child.clone());
    return copy;
  }

  /** The same keys, types and values at every depth. Order, flags and hidden values do not count. */
  equals(other: Configuration): boolean {
    const keys = this.keys();
    return (
      keys.length === other.keys().length &&
      this.children.size === other.children.size &&
      keys.every(
        (key) =>
          other.typeOf(key) === this.typeOf(key) &&
          !other.flags(key).isHidden &&
          other.getAsString(key) === this.getAsString(key),
      ) &&
      [...this.children].every(([key, child]) => other.children.get(key)?.equals(child))
    );
  }

  private entryAt(key: string): Entry {
    const entry = this.entries.get(key);
    if (entry) return entry;
    throw new InputError(`There is no value ${quoted(key)}. ${suggest(key, this.keys())}`);
  }

  private adopt(key: string, child: Configuration): void {
    const old = this.entries.get(key);
    if (old?.declared) throw new InputError(`${quoted(key)} must be ${TYPES[old.type].noun}.`);
    this.entries.delete(key);
    this.children.set(key, child);
  }

  private store(
    key: string,
    value: ConfigValue,
    about: ValueOptions & Pick<Entry, 'isDefault' | 'declared'>,
  ): this {
    const type = about.choices ? 'string' : (about.type ?? inferType(value));
    if (!type || !TYPES[type].fits(value)) {
      const noun = type ? TYPES[type].noun : 'a boolean, text, or finite numbers of a known shape';
      throw new InputError(`${quoted(key)} must be ${noun}.`);
    }
    const stored = about.choices ? choose(key, value as string, about.choices) : frozen(value);
    this.children.delete(key);
    this.entries.set(key, { ...about, type, value: stored });
    return this;
  }
}

function choose(key: string, text: string, choices: readonly string[]): string {
  const choice = choices.find((each) => each.toLowerCase() === text.trim().toLowerCase());
  if (choice !== undefined) return choice;
  throw new InputError(`${quoted(key)} cannot be ${quoted(text)}. ${suggest(text, choices)}`);
}
