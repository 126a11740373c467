import { InputError } from '../../input/input-error.js';
import { suggest } from '../../input/suggest.js';
import { quoted, type Configuration } from '../configuration/configuration.js';
import { withoutEnding } from './schemas.js';

const MAX_RIVALS_LISTED = 4;

/**
 * The one handle that a name means. The whole handle wins, then its last folders and file name
 * with or without the ending, then any part of it in any letter case. A tie is an error.
 */
export function matchHandle(name: string, handles: readonly string[], noun: string): string {
  const wanted = name.replaceAll('\\', '/').normalize();
  const endsWith = (handle: string): boolean => `/${handle}`.endsWith(`/${wanted}`);
  const tests = [
    (handle: string): boolean => handle === wanted,
    (handle: string): boolean => endsWith(handle) || endsWith(withoutEnding(handle)),
    (handle: string): boolean => wanted !== '' && contains(handle, wanted),
  ];
  for (const test of tests) {
    const found = handles.filter((handle) => test(handle.normalize()));
    if (found.length === 1) return found[0];
    if (found.length === 0) continue;
    const listed = found.slice(0, MAX_RIVALS_LISTED).map(quoted).join(', ');
    throw new InputError(
      `${quoted(name)} fits ${found.length} ${noun}s: ${listed}${found.length > MAX_RIVALS_LISTED ? ', …' : ''}. Give more of the name.`,
    );
  }
  const names = handles.map((handle) => withoutEnding(handle).replace(/.*\//, ''));
  throw new InputError(`There is no ${noun} ${quoted(name)}. ${suggest(name, names)}`);
}

export const contains = (handle: string, part: string): boolean =>
  handle.toLowerCase().includes(part.toLowerCase());

/** Configurations of one kind, by handle. What goes in and what comes out are copies. */
export class TemplateManager {
  private readonly noun: string;
  private readonly templates: Map<string, Configuration | (() => Configuration)> = new Map();

  /** @param noun what messages call a template */
  constructor(noun: string) {
    this.noun = noun;
  }

  /** Adds or replaces a template. A function is called when the template is first wanted. */
  register(handle: string, template: Configuration | (() => Configuration)): void {
    this.templates.set(handle, typeof template === 'function' ? template : template.clone());
  }

  /** All of them, or those that contain some text. */
  handles(containing: string = ''): string[] {
    return [...this.templates.keys()].filter((handle) => contains(handle, containing));
  }

  /** An exact name wins over a part of one, and a name that fits several is an error. */
  handleOf(name: string): string {
    return matchHandle(name, this.handles(), this.noun);
  }

  get(name: string): Configuration {
    const handle = this.handleOf(name);
    const stored = this.templates.get(handle) as Configuration | (() => Configuration);
    const template = typeof stored === 'function' ? stored() : stored;
    this.templates.set(handle, template);
    return template.clone();
  }

  remove(name: string): void {
    this.templates.delete(this.handleOf(name));
  }
}
