import { messageOf } from '../../../../frameworks/input/input-error.js';
import type { Catalog, CatalogEntry, ShowEvent } from '../protocol.js';
import { showEvents } from './api.js';
import { cloudOf } from './decode.js';
import { element, find, make, notify } from './dom.js';
import { Reel } from './timeline.js';
import type { Screen } from './screen.js';

/** The list of shows. It fetches the one that is chosen, and puts it on the screen. */
export class Shows {
  private readonly screen: Screen;
  private readonly list: HTMLSelectElement = find('#shows', HTMLSelectElement);
  private entries: readonly CatalogEntry[] = [];
  private fetching: AbortController = new AbortController();
  private reel: Reel | undefined;

  constructor(screen: Screen) {
    this.screen = screen;
    this.list.onchange = (): void => this.open(this.list.value);
    element('#previous-show').onclick = (): void => this.move(-1);
    element('#next-show').onclick = (): void => this.move(1);
    addEventListener('hashchange', () => this.open(location.hash.slice(1)));
  }

  /** @param wanted the id of a show to open in place of the catalog's first */
  offer({ title, entries, first }: Catalog, wanted?: string): void {
    const groups = new Map<string, HTMLOptGroupElement>();
    for (const { id, group, label } of entries) {
      const options = groups.get(group) ?? Object.assign(make('optgroup', ''), { label: group });
      groups.set(group, options);
      options.append(new Option(label, id));
    }
    this.entries = entries;
    this.list.replaceChildren(...groups.values());
    element('#title').textContent = title;
    document.title = `${title} · Monty`;
    this.open(entries.find(({ id }) => id === wanted)?.id ?? first);
  }

  move(by: number): void {
    const { options, selectedIndex } = this.list;
    this.open(options.item((selectedIndex + by + options.length) % options.length)?.value ?? '');
  }

  /** Opens the next show of the same group. Returns whether there was one. */
  goOn(): boolean {
    const next = this.list.selectedOptions.item(0)?.nextElementSibling;
    if (next) this.move(1);
    return Boolean(next);
  }

  private open(id: string): void {
    if (!this.entries.some((entry) => entry.id === id)) return;
    this.fetching.abort();
    const { signal } = (this.fetching = new AbortController());
    this.list.value = id;
    history.replaceState(null, '', `#${id}`);
    element('#notices').replaceChildren();
    this.screen.open((this.reel = undefined));
    this.screen.say('Starting…', '');
    this.follow(id, signal).catch((error: unknown) => {
      if (!signal.aborted) this.take({ kind: 'error', text: messageOf(error) });
    });
  }

  private async follow(id: string, signal: AbortSignal): Promise<void> {
    for await (const event of showEvents(id, signal)) {
      if (!signal.aborted) this.take(event);
    }
  }

  private take(event: ShowEvent): void {
    const { reel, screen } = this;
    switch (event.kind) {
      case 'status':
        screen.say('Catching up', event.text);
        break;
      case 'notice':
      case 'error':
        if (event.kind === 'error' && !reel?.frames.length) screen.say('This cannot be shown', '');
        notify(event.text, event.kind);
        break;
      case 'scene':
        this.reel = new Reel(event);
        if (event.mode !== 'model') screen.open(this.reel);
        break;
      case 'cloud':
        reel?.clouds.set(event.model, cloudOf(event));
        // A model is its own scenery.
        if (reel?.scene.mode === 'model') screen.open(reel);
        break;
      case 'frame':
        reel?.frames.push(event);
        break;
      case 'outcome':
        if (reel) reel.outcome = event;
    }
  }
}
