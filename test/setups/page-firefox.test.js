// The page in a second browser.
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { needs } from '../support/programs.js';
import { startFirefox } from '../html/firefox.js';
import { shop } from '../html/shop.js';
import { eventually } from '../html/support.js';

const ENTER = '\uE007';

test('the page works in Firefox', async (context) => {
  needs(context, 'firefox');
  const [send, file] = await Promise.all([startFirefox(context), shop()]);
  const find = async (value) =>
    Object.values(await send('FindElement', { using: 'css selector', value }))[0];
  const click = async (selector) => send('ElementClick', { id: await find(selector) });
  const read = (selector, property) =>
    send('ExecuteScript', { script: `return document.querySelector('${selector}').${property}` });
  const selected = () => read('.details h2', 'textContent');

  await send('SetWindowRect', { width: 1280, height: 900 });
  await send('Navigate', { url: pathToFileURL(file).href });
  expect(await read('h1 b', 'textContent')).toBe('Failed');
  await eventually(() => read('.slider img', 'naturalWidth')).toBe(1);
  await eventually(() => read('[aria-label=Timeline] .about', 'textContent')).toBe('0 to 20s');
  // A click goes to the middle, which is in the first lane at about 9 s.
  await click('canvas');
  expect(await selected()).toBe('login.spec.js:5 › signs out');

  await send('ElementSendKeys', { id: await find('[type=search]'), text: `"signs in"${ENTER}` });
  await click('header button');
  const theme = await read('html', 'dataset.theme');
  await send('Refresh');
  expect(await selected()).toBe('login.spec.js:1 › signs in');
  expect([theme, await read('html', 'dataset.theme')]).toEqual(['dark', 'dark']);

  await send('SetWindowRect', { width: 500, height: 700 });
  await eventually(() => read('aside', 'hidden')).toBe(true);
  await click('.failure');
  expect(await read('.sheet', 'open')).toBe(true);
  await click('.close');
  await eventually(() => read('html', 'ownerDocument.location.hash')).toBe('');
  expect(await read('.sheet', 'open')).toBe(false);
});
