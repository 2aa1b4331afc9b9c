import { followAddress } from './address.js';
import { detailsPanel } from './details/panel.js';
import { element, section } from './dom.js';
import { causesOf, failuresView } from './failures.js';
import { filterTools } from './filters.js';
import { TestList } from './list.js';
import { Store } from './store.js';
import { loadTests } from './tests.js';
import { timelineView } from './timeline/timeline.js';
import { verdictView } from './verdict.js';
import './styles/base.css';
import './styles/overview.css';
import './styles/failures.css';
import './styles/details.css';
import './styles/attachments.css';

function testsView(store: Store): HTMLElement {
  const list = new TestList(store);
  const card = section(
    'Tests',
    filterTools(store, () => list.enter()),
    list.element,
  );
  store.on('list', () => {
    card.scrollIntoView({ block: 'nearest' });
    list.enter();
  });
  return card;
}

function resultsView(store: Store): HTMLElement {
  if (store.tests.length === 0) {
    return element('p', { class: 'note' }, 'The input holds no test results.');
  }
  const main = element(
    'main',
    {},
    failuresView(store, 'failed', 'Failures'),
    failuresView(store, 'known', 'Known failures'),
    timelineView(store),
    testsView(store),
  );
  return element('div', { class: 'columns' }, main, ...detailsPanel(store));
}

const store = new Store(loadTests());
const results = resultsView(store);
document.getElementById('loading')?.replaceWith(verdictView(store), results);
const sheet = document.querySelector('dialog');
if (sheet) results.before(followAddress(store, sheet, causesOf(store.tests, 'failed')[0]?.[0]));
