import { messageOf } from '../../../../frameworks/input/input-error.js';
import type { Catalog, CatalogEntry, RecordingEvent } from '../protocol.js';
import { recordingEvents } from './api.js';
import { cloudOf } from './decode.js';
import { element, find, make, notify } from './dom.js';
import { Timeline } from './timeline.js';
import type { Screen } from './screen.js';

/** The list of recordings. It fetches the one that is chosen, and puts it on the screen. */
export class PlaylistView {
  private readonly screen: Screen;
  private readonly list: HTMLSelectElement = find('#playlist', HTMLSelectElement);
  private entries: readonly CatalogEntry[] = [];
  private fetching: AbortController = new AbortController();
  private timeline: Timeline | undefined;

  constructor(screen: Screen) {
    this.screen = screen;
    this.list.onchange = (): void => this.open(this.list.value);
    element('#previous-recording').onclick = (): void => this.move(-1);
    element('#next-recording').onclick = (): void => this.move(1);
    addEventListener('hashchange', () => this.open(location.hash.slice(1)));
  }

  /** @param wanted the id of a recording to open in place of the catalog's first */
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

  /** Opens the next recording of the same group. Returns whether there was one. */
  playNext(): boolean {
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
    this.screen.open((this.timeline = undefined));
    this.screen.say('Starting…', '');
    this.follow(id, signal).catch((error: unknown) => {
      if (!signal.aborted) this.take({ kind: 'error', text: messageOf(error) });
    });
  }

  private async follow(id: string, signal: AbortSignal): Promise<void> {
    for await (const event of recordingEvents(id, signal)) {
      if (!signal.aborted) this.take(event);
    }
  }

  private take(event: RecordingEvent): void {
    const { timeline, screen } = this;
    switch (event.kind) {
      case 'status':
        screen.say('Catching up', event.text);
        break;
      case 'notice':
      case 'error':
        if (event.kind === 'error' && !timeline?.frames.length)
          screen.say('This cannot be shown', '');
        notify(event.text, event.kind);
        break;
      case 'scene':
        this.timeline = new Timeline(event);
        if (event.mode !== 'model') screen.open(this.timeline);
        break;
      case 'cloud':
        timeline?.clouds.set(event.model, cloudOf(event));
        // A model's recording has nothing to draw but this.
        if (timeline?.header.mode === 'model') screen.open(timeline);
        break;
      case 'frame':
        timeline?.frames.push(event);
        break;
      case 'outcome':
        if (timeline) timeline.outcome = event;
    }
  }
}
