import { button, element, iconButton, section } from '../dom.js';
import { formatCount } from '../numbers.js';
import type { Store } from '../store.js';
import { outcomeOf, spanOf, startOf } from '../tests.js';
import { Chart } from './chart.js';

const note = (text: string): HTMLElement => element('p', { class: 'note' }, text);

/** A screen reader cannot read a canvas, so it is told which test the arrow keys have reached. */
function announcer(store: Store, chart: Chart): HTMLElement {
  const status = element('p', { class: 'unseen', role: 'status' });
  store.on('select', () => {
    const test = document.activeElement === chart.element && store.selected;
    status.textContent = test ? `${outcomeOf(test)}: ${test.id}` : '';
  });
  return status;
}

export function timelineView(store: Store): HTMLElement {
  const run = spanOf(store.tests);
  if (!run) return section('Timeline', [], note('These results have no times.'));
  const chart = new Chart(store, run);
  const untimed = store.tests.filter((test) => startOf(test) === undefined).length;
  const tools = [
    chart.range,
    element('span', { class: 'about hint' }, 'Ctrl + scroll to zoom, drag to pan'),
    iconButton('minus', 'Zoom out', () => chart.zoom(1 / 2)),
    iconButton('plus', 'Zoom in', () => chart.zoom(2)),
    button({ class: 'tool' }, () => chart.zoom(0), 'Whole run'),
  ];
  return section(
    'Timeline',
    tools,
    chart.element,
    announcer(store, chart),
    untimed > 0 && note(`Tests without times, which are only in the list: ${formatCount(untimed)}`),
  );
}
