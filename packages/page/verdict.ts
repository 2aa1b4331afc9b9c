import { VERDICT_WORDS, verdictOf } from '../reports/settle/verdict.js';
import { element, facts, icon, iconButton } from './dom.js';
import { formatCount, formatDate, formatDuration } from './numbers.js';
import type { Store } from './store.js';
import { countKinds, KIND_NAMES, KINDS, spanOf } from './tests.js';

function themeSwitch(store: Store): HTMLElement {
  const system = matchMedia('(prefers-color-scheme: dark)');
  const { dataset } = document.documentElement;
  system.addEventListener('change', () => store.emit('theme'));
  return iconButton('theme', 'Switch between light and dark', () => {
    const isDark = dataset.theme ? dataset.theme === 'dark' : system.matches;
    dataset.theme = isDark ? 'light' : 'dark';
    store.emit('theme');
  });
}

export function verdictView(store: Store): HTMLElement {
  const { tests } = store;
  const counts = countKinds(tests);
  const skipped = tests.filter(({ status }) => status === 'skip').length;
  const kind = verdictOf({ tests: tests.length, failed: counts.failed, skipped });
  const verdict = VERDICT_WORDS[kind];
  const present = KINDS.filter((x) => counts[x] > 0);
  const span = spanOf(tests);
  const lanes = tests.flatMap(({ worker, attempts = [] }) => [
    worker,
    ...attempts.map((x) => x.lane),
  ]);
  const workers = new Set(lanes.filter(Boolean)).size;

  const totals = present.map((x) =>
    element('li', { class: x }, `${formatCount(counts[x])} ${KIND_NAMES[x].toLowerCase()}`),
  );
  const shares = present.map((x) => {
    const share = element('span', { class: x });
    share.style.flexGrow = String(counts[x]);
    return share;
  });
  const { title } = document;
  document.title = `${verdict} · ${title}`;

  return element(
    'header',
    {},
    element('span', { class: `emblem ${kind}` }, icon(kind)),
    element(
      'div',
      { class: 'verdict' },
      element('h1', {}, element('b', { class: kind }, verdict), ' ', element('span', {}, title)),
      element('ul', { class: 'totals' }, ...totals),
    ),
    facts({
      Tests: formatCount(tests.length),
      Duration: span && formatDuration(span.to - span.from),
      Workers: workers > 0 && formatCount(workers),
      Started: formatDate(span?.from),
    }),
    themeSwitch(store),
    element('div', { class: 'shares' }, ...shares),
  );
}
