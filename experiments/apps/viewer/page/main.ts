import { clamp } from '../../../../frameworks/geometry/scalar.js';
import { messageOf } from '../../../../frameworks/input/input-error.js';
import { fetchCatalog, uploadMesh } from './api.js';
import { element, find, notify } from './dom.js';
import { Player } from './player.js';
import { Screen } from './screen.js';
import { Shows } from './shows.js';

/** Seconds. After a longer wait, as in a hidden tab, the show goes on from where it was. */
const LONGEST_TICK = 0.5;

const tour = find('#tour', HTMLInputElement);
const player = new Player(() => {
  if (!tour.checked || !shows.goOn()) player.play(false);
});
const screen = new Screen(player);
const shows = new Shows(screen);

const KEYS = new Map<string, () => void>([
  [' ', (): void => player.toggle()],
  ['ArrowLeft', (): void => player.step(-1)],
  ['ArrowRight', (): void => player.step(1)],
  ['Home', (): void => player.seek(0)],
  ['End', (): void => player.seek(Infinity)],
  ['PageUp', (): void => shows.move(-1)],
  ['PageDown', (): void => shows.move(1)],
]);

const complain = (error: unknown): void => notify(messageOf(error), 'error');

async function teach(files: readonly File[]): Promise<void> {
  if (files.length === 0) return;
  element('#notices').replaceChildren();
  notify('Reading the mesh…', 'notice');
  const catalog = await uploadMesh(files).finally(() => element('#notices').replaceChildren());
  shows.offer(catalog);
  tour.checked = true;
  player.play(true);
}

function acceptMeshes(): void {
  const picker = find('#files', HTMLInputElement);
  element('#choose-mesh').onclick = (): void => picker.click();
  picker.onchange = (): void => {
    teach([...(picker.files ?? [])]).catch(complain);
    picker.value = '';
  };
  for (const type of ['dragover', 'dragleave', 'drop'] as const) {
    addEventListener(type, (event) => {
      event.preventDefault();
      document.body.classList.toggle('dragging', type === 'dragover');
      if (type === 'drop') teach([...(event.dataTransfer?.files ?? [])]).catch(complain);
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
    const seconds = clamp((now - before) / 1000, 0, LONGEST_TICK);
    player.advance(seconds);
    screen.draw(seconds);
  });
}

acceptMeshes();
acceptKeys();
animate(performance.now());
fetchCatalog().then((catalog) => {
  tour.checked = catalog.tours;
  shows.offer(catalog, location.hash.slice(1));
}, complain);
