/** The page is built from nodes. Strings become text nodes, and are never parsed. */

export type Child = Node | string | false | undefined;

export type Attributes = Readonly<Record<string, string | number | boolean>>;

const SVG = 'http://www.w3.org/2000/svg';

/** Strokes on a grid of 16 by 16. */
const ICONS = {
  failed: 'M4.5 4.5l7 7m0-7l-7 7',
  flaky: 'M12.5 8a4.5 4.5 0 1 1-1.5-3.4M11.5 2v3h-3',
  known: 'M4.5 13.5v-11h7.5l-2 3 2 3h-7.5',
  passed: 'M3.5 8.5l3 3 6-7',
  xfail: 'M3.5 6.5q2-2 4.5 0t4.5 0m-9 4q2-2 4.5 0t4.5 0',
  skipped: 'M4 8h8',
  chevron: 'M6.5 4.5l3.5 3.5-3.5 3.5',
  minus: 'M4 8h8',
  plus: 'M4 8h8M8 4v8',
  theme: 'M8 2a6 6 0 0 0 0 12A6 6 0 0 0 8 2v12m2-11v10m2-9v8',
};

export type IconName = keyof typeof ICONS;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  fill(node, children);
  return node;
}

export function fill(parent: Element, children: readonly Child[]): void {
  parent.replaceChildren();
  for (const child of children) {
    if (child) parent.append(child);
  }
}

export function button(
  attributes: Readonly<Record<string, string>>,
  onClick: () => void,
  ...children: Child[]
): HTMLButtonElement {
  const node = element('button', { type: 'button', ...attributes }, ...children);
  node.addEventListener('click', onClick);
  return node;
}

export function icon(name: IconName): SVGElement {
  const svg = document.createElementNS(SVG, 'svg');
  svg.setAttribute('viewBox', '0 0 16 16');
  svg.setAttribute('aria-hidden', 'true');
  svg.appendChild(document.createElementNS(SVG, 'path')).setAttribute('d', ICONS[name]);
  return svg;
}

export function iconButton(name: IconName, label: string, onClick: () => void): HTMLButtonElement {
  return button({ class: 'tool', title: label, 'aria-label': label }, onClick, icon(name));
}

export function section(name: string, tools: readonly Child[], ...content: Child[]): HTMLElement {
  const heading = element('div', { class: 'heading' }, element('h2', {}, name), ...tools);
  return element('section', { class: 'card', 'aria-label': name }, heading, ...content);
}

/** Terms with their values, leaving out those that have none. */
export function facts(values: Readonly<Record<string, Child>>): HTMLElement {
  const pairs = Object.entries(values).map(
    ([term, value]) =>
      value && element('div', {}, element('dt', {}, term), element('dd', {}, value)),
  );
  return element('dl', { class: 'facts' }, ...pairs);
}

/** Keys are named as `KeyboardEvent.key` names them, with `Shift+` where that makes a difference. */
export function onKeys(target: HTMLElement, actions: Readonly<Record<string, () => void>>): void {
  target.addEventListener('keydown', (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
    const action = (event.shiftKey ? actions[`Shift+${event.key}`] : null) ?? actions[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  });
}
