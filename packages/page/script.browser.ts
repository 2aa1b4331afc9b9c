import { followAddress } from './address.js';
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
import './styles/attachments.css';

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

const store = new Store(loadTests());
document.getElementById('loading')?.replaceWith(verdictView(store), resultsView(store));
store.select(store.tests.find(({ kind }) => kind === 'failed'));
const sheet = document.querySelector('dialog');
if (sheet) followAddress(store, sheet);
