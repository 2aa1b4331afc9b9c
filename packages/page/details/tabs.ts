import { button, element, fill, onKeys, type Child } from '../dom.js';

export interface Tab {
  readonly label: readonly Child[];
  content(): readonly Child[];
}

/** The row of tabs, and the panel that shows the chosen one. */
export function tabs(
  name: string,
  all: readonly Tab[],
  first: number,
  onChange?: (index: number) => void,
): HTMLElement[] {
  const panel = element('div', { role: 'tabpanel' });
  let chosen = first;
  const choose = (index: number): void => {
    if (index !== chosen) onChange?.(index);
    chosen = index;
    buttons.forEach((tab, at) => {
      tab.ariaSelected = String(at === index);
      tab.tabIndex = at === index ? 0 : -1;
    });
    fill(panel, all[index]?.content() ?? []);
  };
  const step = (by: number) => () => {
    choose((chosen + by + all.length) % all.length);
    buttons[chosen]?.focus();
  };
  const buttons = all.map(({ label }, at) => button({ role: 'tab' }, () => choose(at), ...label));
  const list = element('div', { role: 'tablist', 'aria-label': name }, ...buttons);
  onKeys(list, { ArrowLeft: step(-1), ArrowRight: step(1) });
  choose(first);
  return [list, panel];
}
