/** An element that index.html is known to have. */
export function find<Kind extends HTMLElement>(selector: string, kind: new () => Kind): Kind {
  const element = document.querySelector(selector);
  if (element instanceof kind) return element;
  throw new Error(`The page has no ${selector}.`);
}

export const element = (selector: string): HTMLElement => find(selector, HTMLElement);

/** Strings among the children become text, never markup. */
export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: readonly (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** Sets the colour that the style sheet gives to an element's swatch and border. */
export function tinted<Kind extends HTMLElement>(target: Kind, color: string): Kind {
  target.style.setProperty('--tint', color);
  return target;
}

export function notify(text: string, tone: 'notice' | 'error'): void {
  element('#notices').append(make('p', tone, text));
}
