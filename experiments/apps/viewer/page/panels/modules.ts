import { plural } from '../../../../../loggers/tables.js';
import { element, make, tinted } from '../dom.js';
import type { Moment, Timeline } from '../timeline.js';
import { paintPatch } from './patch.js';

/** A button for each module, if there are several. They last the recording, so that they can be clicked. */
export function listModules(
  timeline: Timeline | undefined,
  choose: (module: number) => void,
): void {
  const modules = timeline?.header.modules ?? [];
  element('#modules').hidden = modules.length < 2;
  element('#modules > div').replaceChildren(
    ...modules.map(({ id }, module) => {
      const parts = ['swatch', 'name', ''].map((className) => make('span', className));
      const button = make('button', '', make('canvas', ''), id, ...parts);
      return Object.assign(button, { onclick: () => choose(module) });
    }),
  );
}

export function showModules({ timeline, at, module: chosen }: Moment): void {
  const buttons = element('#modules > div').querySelectorAll('button');
  timeline.frames[at].modules.forEach(({ patch, vote, leader, heard, decision }, module) => {
    const button = buttons[module];
    const [canvas] = button.querySelectorAll('canvas');
    const [swatch, name, note] = button.querySelectorAll('span');
    const model = vote ?? leader?.model;
    const verb = decision === 'match' ? 'settled on' : vote === null ? 'thinks' : 'votes';
    button.ariaPressed = String(module === chosen);
    paintPatch(canvas, patch, 'color');
    tinted(swatch, model === undefined ? '' : timeline.colorOf(model));
    name.textContent =
      model === undefined ? 'undecided' : `${verb} ${timeline.header.models[model]}`;
    note.textContent = heard.length > 0 ? `hears ${plural(heard.length, 'vote')}` : '';
  });
}
