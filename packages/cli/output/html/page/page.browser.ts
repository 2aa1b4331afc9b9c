import { detailsPanel } from './details/panel.js';
import { element, section } from './dom.js';
import { failuresView } from './failures.js';
import { filterTools } from './filters.js';
import { TestList } from './list.js';
import { Store } from './store.js';
import { loadTests } from './tests.js';
import { timelineView } from './timeline/timeline.js';
import { verdictView } from './verdict.js';
import './styles/base.css';
import './styles/overview.css';
import './styles/details.css';

const ADDRESS = /^#test-(\d+)$/;

function resultsView(store: Store): HTMLElement {
  if (store.tests.length === 0) {
    return element('p', { class: 'note' }, 'The input holds no test results.');
  }
  const list = new TestList(store);
  const showList = (): void => list.enter();
  const main = element(
    'main',
    {},
    failuresView(store, showList),
    timelineView(store),
    section('Tests', filterTools(store, showList), list.element),
  );
  return element('div', { class: 'columns' }, main, ...detailsPanel(store));
}

/** The address names the test that was opened last, so that a link can lead to it. */
function followAddress(store: Store): void {
  const openNamed = (): void => {
    const test = store.tests[Number(ADDRESS.exec(location.hash)?.[1]) - 1];
    if (test) store.open(test);
  };
  openNamed();
  addEventListener('hashchange', openNamed);
  store.on('open', () => {
    if (store.selected) history.replaceState(null, '', `#test-${store.selected.index + 1}`);
  });
}

const store = new Store(loadTests());
document.getElementById('loading')?.replaceWith(verdictView(store), resultsView(store));
store.select(store.tests.find(({ kind }) => kind === 'failed'));
followAddress(store);
