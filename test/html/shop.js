// A small run with a bit of everything: attempts, traces, tags, pictures and two browsers.
import { EPOCH, reportOf, streamOfResults } from './support.js';

const PIXEL = Buffer.from('R0lGODlhAQABAIAAAAAAAP///ywAAAAAAQABAAACAkQBADs=', 'base64');
export const CART = 'packages/storefront/e2e/checkout/cart.spec.js';
export const ODD_TITLE = 'takes 10% & más #1 + tax';

const COUNT_ERROR = `Error: expect(locator).toHaveText(expected) failed

Expected: "3 items in the basket"
Received: "2 items in the basket"

> 4 |   await expect(count).toHaveText('3 items in the basket');
    |         ^
  5 | test('signs out', signOut);

    at helpers/basket.js:2:7
`;

const times = (start, stop) => ({ start: EPOCH + start, stop: EPOCH + stop });
const trace = (text, attempt) => ({
  name: 'trace',
  attempt,
  mimeType: 'application/zip',
  bytes: Buffer.from(text),
});
const picture = (name) => ({ name, mimeType: 'image/gif', bytes: PIXEL });
const at = (file, line, title) => ({
  id: `${file}.${title}`,
  place: { file, line, titles: [title] },
});

export const RESULTS = [
  {
    ...at(CART, 3, 'shows the count'),
    ...times(0, 1000),
    status: 'fail',
    tags: ['smoke', 'worker-2'],
    attachments: [
      { name: 'traceback', text: COUNT_ERROR },
      { name: 'annotations', text: 'issue: SHOP-12\n' },
      { name: 'stdout', text: 'line\n'.repeat(80) },
      picture('cart-expected.gif'),
      picture('cart-actual.gif'),
      trace('of the count'),
    ],
  },
  { ...at(CART, 12, 'the count shows'), ...times(1000, 3000), tags: ['worker-2'] },
  { ...at(CART, 20, ODD_TITLE), ...times(3000, 4000), tags: ['worker-2'] },
  {
    ...at('login.spec.js', 1, 'signs in'),
    ...times(19_900, 20_000),
    tags: ['worker-1'],
    flaky: true,
    attempts: [{ status: 'fail', ...times(5000, 8000) }],
    attachments: [
      { name: 'traceback', attempt: 1, text: 'It took too long.\n' },
      trace('of the first', 1),
      trace('of the second'),
    ],
  },
  { ...at('login.spec.js', 5, 'signs out'), ...times(8000, 12_000), tags: ['worker-1'] },
  { ...at('queue.spec.js', 1, 'feeds worker 2'), route: 'Chrome' },
  { ...at('queue.spec.js', 1, 'feeds worker 2'), route: 'Firefox' },
];

let file;
/** Resolves to the path of its page. */
export const shop = () => (file ??= reportOf(RESULTS, streamOfResults));
