import { clamp } from '../../../../frameworks/geometry/scalar.js';
import { messageOf } from '../../../../frameworks/input/input-error.js';
import { fetchCatalog, uploadMesh } from './api.js';
import { element, find, notify } from './dom.js';
import { Player } from './player.js';
import { Screen } from './screen.js';
import { PlaylistView } from './playlist-view.js';

/** Seconds. After a longer wait, as in a hidden tab, the recording goes on from where it was. */
const MAX_TICK = 0.5;

const tour = find('#tour', HTMLInputElement);
const player = new Player(() => {
  if (!tour.checked || !playlist.playNext()) player.play(false);
});
const screen = new Screen(player);
const playlist = new PlaylistView(screen);

const KEYS = new Map<string, () => void>([
  [' ', (): void => player.toggle()],
  ['ArrowLeft', (): void => player.step(-1)],
  ['ArrowRight', (): void => player.step(1)],
  ['Home', (): void => player.seek(0)],
  ['End', (): void => player.seek(Infinity)],
  ['PageUp', (): void => playlist.move(-1)],
  ['PageDown', (): void => playlist.move(1)],
]);

const reportError = (error: unknown): void => notify(messageOf(error), 'error');

async function learnMesh(files: readonly File[]): Promise<void> {
  if (files.length === 0) return;
  element('#notices').replaceChildren();
  notify('Reading the mesh…', 'notice');
  const catalog = await uploadMesh(files).finally(() => element('#notices').replaceChildren());
  playlist.offer(catalog);
  tour.checked = true;
  player.play(true);
}

function acceptMeshes(): void {
  const picker = find('#files', HTMLInputElement);
  element('#choose-mesh').onclick = (): void => picker.click();
  picker.onchange = (): void => {
    learnMesh([...(picker.files ?? [])]).catch(reportError);
    picker.value = '';
  };
  for (const type of ['dragover', 'dragleave', 'drop'] as const) {
    addEventListener(type, (event) => {
      event.preventDefault();
      document.body.classList.toggle('dragging', type === 'dragover');
      if (type === 'drop') learnMesh([...(event.dataTransfer?.files ?? [])]).catch(reportError);
    });
  }
}

function acceptKeys(): void {
  addEventListener('keydown', (event) => {
    const { key, target, altKey, ctrlKey, metaKey } = event;
    const owners = key === ' ' ? 'select, button, [type=checkbox]' : 'select';
    const act = KEYS.get(key);
    if (!act || altKey || ctrlKey || metaKey || (target as Element).matches(owners)) return;
    event.preventDefault();
    act();
  });
}

function animate(before: number): void {
  requestAnimationFrame((now) => {
    animate(now);
    const seconds = clamp((now - before) / 1000, 0, MAX_TICK);
    player.advance(seconds);
    screen.draw(seconds);
  });
}

acceptMeshes();
acceptKeys();
animate(performance.now());
fetchCatalog().then((catalog) => {
  tour.checked = catalog.tours;
  playlist.offer(catalog, location.hash.slice(1));
}, reportError);
