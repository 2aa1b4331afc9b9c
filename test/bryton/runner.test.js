// The runner as a function, on real executables.
import fs from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { runScripts } from '../../packages/bryton/index.ts';
import { needs } from '../support/programs.js';
import { isAlive, Project, waitFor } from '../support/project.js';
import { lastLine, node, PASS, prints, sh } from './scripts.js';

async function run(project, options) {
  const files = {};
  const onFile = (path, result) => (files[path.slice(2)] = result);
  return { root: await runScripts(project.dir, { onFile, ...options }), files };
}

const PASSING = {
  'blank lines': sh(`echo noise; ${PASS}; printf '\\n  \\n'`),
  'no final newline': sh(`printf '{"success":true}'`),
  crlf: sh(`printf 'log\\r\\n{"success":true}\\r\\n\\r\\n'`),
  'byte-order mark': sh(`printf 'log\\n\\357\\273\\277{"success":true}\\n'`),
  'utf-16': sh(`printf '\\377\\376'; ${PASS} | iconv -t UTF-16LE`),
  'binary noise': sh(`printf '\\0\\263\\377\\n'; ${PASS}`),
  'empty keys': prints({ success: true, errors: [], nested: null }),
  'named streams': sh(`set -e; echo log > /dev/stderr; ${PASS} > /dev/stdout`),
  'late filter': sh(
    `mkfifo .filter; (cat .filter > .seen; sleep 0.1; cat .seen) & ${PASS} > .filter`,
  ),
  'reads stdin': sh(`cat; ${PASS}`),
  '-$(odd); "name" *': sh(PASS),
};

const FAILING = {
  'exits 3': [sh(`echo why >&2; ${PASS}; exit 3`), 'execution-failed', 'exited with status 3'],
  signal: [sh('kill -s KILL $$'), 'execution-failed', 'ended by SIGKILL'],
  'no interpreter': ['#!/no/such -w\n', 'execution-failed', 'interpreter /no/such was not found'],
  'crlf source': ['#!/bin/sh\r\n', 'execution-failed', 'ends in CRLF'],
  'crlf with env': ['#!/usr/bin/env sh\r\n', 'execution-failed', 'ends in CRLF'],
  'marked source': [`\ufeff${sh(PASS)}`, 'execution-failed', 'byte-order mark'],
  'no first line': [PASS, 'execution-failed', 'names no interpreter'],
  'binary data': [`\0\n${PASS}`, 'execution-failed', 'is not a program'],
  'empty first line': [`#!\n${PASS}`, 'execution-failed', 'names no interpreter'],
  silent: [sh(`echo; ${PASS} >&2`), 'no-results', 'printed nothing'],
  'text last': [sh(`${PASS}; echo bye`), 'invalid-json', 'is not JSON: bye'],
  pretty: [sh(`printf '{\\n"success":true\\n}\\n'`), 'invalid-json', 'on one line'],
  array: [prints([true]), 'invalid-json', 'not an object: [true]'],
  null: [prints(null), 'invalid-json', 'not an object: null'],
  missing: [prints({ file: { dir: true } }), 'no-success', 'is not set'],
  false: [prints({ success: false }), 'no-success', 'is false'],
  'wrong type': [prints({ success: 1 }), 'invalid-verdict', 'must be true or false, but is 1'],
  contradiction: [prints({ success: true, errors: ['oops'] }), 'error', 'oops'],
  nested: [prints({ success: true, nested: [{ success: false }] }), 'nested-failed', '1 nested'],
};

describe('a script', () => {
  let files;
  beforeAll(async () => {
    const failing = Object.entries(FAILING).map(([name, [source]]) => [name, source]);
    const project = new Project({ ...PASSING, ...Object.fromEntries(failing) });
    for (const name of Object.keys(FAILING)) fs.chmodSync(project.path(name), 0o755);
    fs.symlinkSync('/usr/bin/true', project.path('program'));
    ({ files } = await run(project));
  });

  test.for(Object.keys(PASSING))('passes: %s', (name) => {
    expect(files[name]).toEqual({ success: true, file: { path: `./${name}` } });
  });

  test.for(Object.keys(FAILING))('fails: %s', (name) => {
    const [, id, cause] = FAILING[name];
    const errors = [{ id, message: expect.stringContaining(cause) }];
    expect(files[name]).toMatchObject({ success: false, errors });
  });

  test('may be a compiled program', () => {
    expect(files.program.errors).toMatchObject([{ id: 'no-results' }]);
  });

  test('that crashes has its stderr in the error', () => {
    expect(files['exits 3'].errors[0].stderr).toBe('why\n');
  });
});

test('builds the tree in sorted order, and fails all above a failure', async () => {
  const project = new Project({
    'b/deep/fails': prints({ errors: [{ id: 'mine', row: 1 }], file: 'data.csv' }),
    'b/here': sh('echo "{\\"success\\":true,\\"cwd\\":\\"$(pwd)\\"}"'),
    'a/passes': prints({ success: true, nested: [{ success: true, rows: 2 }] }),
    Z: sh(PASS),
    'data/not-executable': PASS,
    '.hidden': sh('exit 1'),
    '.git/hook': sh('exit 1'),
    'a/node_modules/bin': sh('exit 1'),
  });
  const links = { 'a/loop': '..', 'a/above': '../..', self: 'self', nowhere: 'gone', c: 'a' };
  for (const [link, target] of Object.entries(links)) fs.symlinkSync(target, project.path(link));

  const { root, files } = await run(project);
  const dir = (path, success, ...nested) => ({ success, file: { path, dir: true }, nested });
  const file = (path, keys) => ({ success: true, file: { path }, ...keys });
  const nested = [{ success: true, rows: 2 }];
  const fails = file('./b/deep/fails', {
    success: false,
    errors: [{ id: 'mine', row: 1, message: 'No message was given' }],
    script_keys: { file: 'data.csv' },
  });
  const here = file('./b/here', { cwd: project.path('b') });
  expect(Object.keys(files)).toEqual(['Z', 'a/passes', 'b/deep/fails', 'b/here', 'c/passes']);
  expect(root).toEqual(
    dir(
      '.',
      false,
      file('./Z'),
      dir('./a', true, file('./a/passes', { nested })),
      dir('./b', false, dir('./b/deep', false, fails), here),
      dir('./c', true, file('./c/passes', { nested })),
    ),
  );
});

test('fails a tree without executables, and refuses what it cannot run', async () => {
  const project = new Project();
  const { root } = await run(project);
  expect(root).toMatchObject({ success: false, errors: [{ id: 'no-scripts' }] });
  await expect(runScripts(project.path('gone'))).rejects.toThrow('gone: it does not exist');
  await expect(run(project, { jobs: 0 })).rejects.toThrow('jobs takes a whole number');
});

test.runIf(process.platform === 'linux')('fails a script whose name is not UTF-8', async () => {
  const project = new Project();
  fs.writeFileSync(Buffer.from(project.path('café'), 'latin1'), sh(PASS), { mode: 0o755 });
  const { root } = await run(project);
  expect(root.success).toBe(false);
  expect(root.nested[0].errors[0].message).toContain('its name is not UTF-8');
});

test('runs one script at a time, and stops when the callback throws', async () => {
  const step = (name) => sh(`echo ${name} >> log; sleep 0.05; echo ${name} >> log; ${PASS}`);
  const project = new Project({ a: step('a'), b: step('b'), c: step('c') });
  const onFile = async (path) => {
    if (path === './b') throw new Error('enough');
  };
  await expect(run(project, { onFile })).rejects.toThrow('enough');
  expect(project.read('log')).toBe('a\na\nb\nb\n');
});

test('with jobs, reports in the same order when a later script ends first', async () => {
  const project = new Project({
    a: sh(`until [ -e c-ran ]; do sleep 0.02; done; ${PASS}`),
    b: sh(PASS),
    c: sh(`touch c-ran; ${PASS}`),
  });
  const { root, files } = await run(project, { jobs: 2 });
  expect(Object.keys(files)).toEqual(['a', 'b', 'c']);
  expect(root).toMatchObject({ success: true, nested: Object.values(files) });
});

test.concurrent('kills a script that ignores the request to end', async () => {
  const project = new Project({ a: sh(`trap '' TERM; sleep 600 & echo $! > pid; touch up; wait`) });
  const controller = new AbortController();
  const running = run(project, { signal: controller.signal });
  await waitFor(() => project.has('up'));
  controller.abort(new Error('stopped'));
  await expect(running).rejects.toThrow('stopped');
  await waitFor(() => !isAlive(Number(project.read('pid'))));
});

test.concurrent('does not wait for what a script leaves running, and ends it', async () => {
  const project = new Project({ a: sh(`sleep 600 & echo $! > pid; ${PASS}`) });
  expect((await run(project)).root.success).toBe(true);
  await waitFor(() => !isAlive(Number(project.read('pid'))));
});

test('needs less memory than a script prints', async () => {
  const project = new Project({
    'tree/loud': sh(`yes | head -c 60000000; yes | head -c 900000 >&2; ${PASS}; exit 1`),
    'run.mjs': node(`bryton.addToNest(await bryton.runScripts('tree')); bryton.done();`),
  });
  const { stdout } = await project.run(['node', '--max-old-space-size=32', 'run.mjs']);
  const [{ stderr }] = lastLine(stdout).nested[0].nested[0].errors;
  expect(stderr).toMatch(/^y\n[^]*bytes omitted[^]*y\n$/);
  expect(stderr.length).toBeLessThanOrEqual(16 * 1024);
});

test('runs Ruby scripts', async (context) => {
  needs(context, 'ruby');
  const ruby = (body) => `#!/usr/bin/env ruby\nrequire 'json'\n${body}\n`;
  const project = new Project({
    'crash.rb': ruby('1 / 0'),
    'pass.rb': ruby('puts({ success: true, word: "\\u00e9" }.to_json)'),
  });
  const { files } = await run(project);
  expect(files['crash.rb'].errors[0].stderr).toContain('ZeroDivisionError');
  expect(files['pass.rb']).toMatchObject({ success: true, word: 'é' });
});
