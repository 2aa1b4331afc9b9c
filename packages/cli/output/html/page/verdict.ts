import { element, facts, icon, iconButton } from './dom.js';
import { formatCount, formatDate, formatDuration } from './numbers.js';
import type { Store } from './store.js';
import { countKinds, KIND_NAMES, KINDS, spanOf, type Kind } from './tests.js';

function judge(counts: Record<Kind, number>, total: number): [Kind, string] {
  if (counts.failed > 0) return ['failed', 'Failed'];
  return counts.skipped === total ? ['skipped', 'No tests ran'] : ['passed', 'Passed'];
}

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
  const [kind, verdict] = judge(counts, tests.length);
  const present = KINDS.filter((x) => counts[x] > 0);
  const span = spanOf(tests);
  const workers = new Set(tests.map(({ worker }) => worker).filter(Boolean)).size;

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
