// The helpers, in real scripts.
import { expect, test } from 'vitest';
import { Project } from '../support/project.js';
import { lastLine, node } from './scripts.js';

async function verdictOf(body) {
  const project = new Project({ 'a (1).mjs': node(body) });
  const { code, stdout, stderr } = await project.run(['./a (1).mjs']);
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  return lastLine(stdout);
}

test("checks record the caller's line, the id, both values and what is added", async () => {
  const verdict =
    await verdictOf(`const { assert, assertEqual, fail, refute, refuteEqual } = bryton;
    const held = [assert(1), refute(0), assertEqual({ a: [1] }, { a: [1] }), refuteEqual(1, '1')];
    held.push(assert(0, 'first', { note: 'added' }));
    (function inner() { refute('yes', (error) => { error.note = error.actual; }); })();
    const list = [1]; assertEqual(list, [2]); list.push('later');
    refuteEqual(new Map([[1, NaN]]), new Map([[1, NaN]]));
    const loop = {}; loop.loop = loop; process.chdir('..'); fail('last', { loop, big: 1n });
    bryton.set('held', held);
    bryton.done();
    console.log('never');`);

  const at = (line, keys) => ({ file: 'a (1).mjs', line, message: expect.any(String), ...keys });
  const map = 'Map(1) { 1 => NaN }';
  expect(verdict).toEqual({
    success: false,
    held: [true, true, true, true, false],
    errors: [
      at(5, { id: 'first', actual: 0, note: 'added' }),
      at(6, { actual: 'yes', note: 'yes' }),
      at(7, { actual: [1], expected: [2] }),
      at(8, { actual: map, expected: map }),
      at(9, { id: 'last', loop: '<ref *1> { loop: [Circular *1] }', big: '1n' }),
    ],
  });
});

test('nests sync and async bodies, also side by side, and fails what does not end well', async () => {
  const verdict = await verdictOf(`const { addToNest, done, fail, nest, set } = bryton;
    set('returned', nest(() => nest('inner', () => 7)));
    let release;
    const released = new Promise((resolve) => (release = resolve));
    await Promise.all([
      nest('slow', async () => { await released; fail('in slow'); }),
      nest('fast', async () => { await null; set('key', 1); release(); }),
    ]);
    await nest('rejects', async () => { throw new Error('boom'); }).catch((x) => set('caught', x.message));
    try { nest('throws', () => { throw 'text'; }); } catch {}
    addToNest({ name: 'foreign' });
    nest('forgotten', () => new Promise(() => {}));
    done();`);

  const failed = (name, id) => ({
    success: false,
    name,
    errors: [expect.objectContaining({ id })],
  });
  expect(verdict).toEqual({
    success: false,
    returned: 7,
    caught: 'boom',
    nested: [
      { success: true, nested: [{ success: true, name: 'inner' }] },
      failed('slow', 'in slow'),
      { success: true, name: 'fast', key: 1 },
      failed('rejects', 'exception'),
      failed('throws', 'exception'),
      failed('foreign', 'no-success'),
      failed('forgotten', 'unfinished'),
    ],
  });
});

test('success is claimed, overruled and reset', async () => {
  const { seen, ...verdict } = await verdictOf(`const seen = [bryton.toJSON(), bryton.isSuccess()];
    bryton.set('key', 1); bryton.succeed();
    seen.push(bryton.toJSON(), bryton.isSuccess(), bryton.get('key'));
    bryton.errors().push({ id: 'mine' });
    seen.push(bryton.toJSON(), bryton.isSuccess(), bryton.trySucceed());
    try { bryton.succeed(); } catch (error) { seen.push(error.code); }
    try { bryton.set('success', true); } catch (error) { seen.push(error.name); }
    bryton.reset(); bryton.set('seen', seen); bryton.done();`);

  expect(verdict).toEqual({ success: true });
  expect(seen).toEqual([
    ...[{}, false],
    ...[{ success: true, key: 1 }, true, 1],
    ...[{ success: false, key: 1, errors: [{ id: 'mine' }] }, false, false],
    ...['cannot-set-to-success', 'TypeError'],
  ]);
});

test('done prints one whole line of ASCII down a full pipe, after an open line', async () => {
  const project = new Project({
    'big.cjs': `const { done, set } = require('testwire/bryton');
      process.stdout.write('x'.repeat(1e6));
      set('text', 'é\\ud800'.repeat(1e5));
      done();`,
  });
  const { stdout } = await project.run(['sh', '-c', 'node big.cjs | dd bs=512']);
  const line = `{"success":true,"text":"${'\\u00e9\\ufffd'.repeat(1e5)}"}`;
  expect(stdout === `${'x'.repeat(1e6)}\n${line}\n`).toBe(true);
});
