import { VERDICT_WORDS, verdictOf } from '../reports/settle/verdict.js';
import { NOTES_ID } from '../views/html/data.js';
import { element, facts, icon, type Child } from './dom.js';
import { formatCount, formatDate, formatDuration } from './numbers.js';
import type { Store } from './store.js';
import { countKinds, KIND_NAMES, KINDS, spanOf, type Kind } from './tests.js';
import { themeSwitch } from './theme.js';

function totalView(kind: Kind, count: number): HTMLElement {
  const name = KIND_NAMES[kind].toLowerCase() + (kind === 'known' && count > 1 ? 's' : '');
  return element('li', { class: kind }, `${formatCount(count)} ${name}`);
}

/** What the verdict alone does not say, such as which tasks came from a cache. */
function notesView(): Child {
  const notes = JSON.parse(document.getElementById(NOTES_ID)?.textContent ?? '[]') as string[];
  const items = notes.map((note) => element('li', {}, note));
  return notes.length > 0 && element('ul', { class: 'notice', 'aria-label': 'Notes' }, ...items);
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

  const totals = present.map((x) => totalView(x, counts[x]));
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
    notesView(),
  );
}
