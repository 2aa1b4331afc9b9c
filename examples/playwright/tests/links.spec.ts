import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { test as base, expect } from '@playwright/test';
import { createShortener } from '../src/server.js';

const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from it
  baseURL: async ({}, use) => {
    const server = createShortener().listen(0, '127.0.0.1');
    await once(server, 'listening');
    await use(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
    server.close();
  },
});

test.describe('short links', () => {
  test('lead to their target', { tag: '@smoke' }, async ({ request }) => {
    const short = await test.step('shorten', async () => {
      const response = await request.post('/', { data: 'https://example.com/a/long/path' });
      return response.text();
    });
    await test.step('follow', async () => {
      const response = await request.get(short, { maxRedirects: 0 });
      expect(response.headers().location).toBe('https://example.com/a/long/path');
    });
  });

  test('need a URL', async ({ request }) => {
    const response = await request.post('/', { data: 'just words' });
    expect(response.status()).toBe(400);
  });

  test('are reused for the same target', async ({ request }) => {
    test.fixme(true, 'every POST makes a new link');
    const shorten = async () => (await request.post('/', { data: 'https://example.com' })).text();
    expect(await shorten()).toBe(await shorten());
  });
});
