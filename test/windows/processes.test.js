// Ctrl+C, and what is left running when a command ends.
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { waitFor } from '../support/project.js';
import { readSubunit } from '../support/read-subunit.js';
import { WindowsProject, wine } from './windows-project.js';

/** It ignores Ctrl+C, and shows that it lives by making the file `pulse` longer. */
const SERVER = `process.on('SIGINT', () => {});
  setInterval(() => require('fs').appendFileSync(__dirname + '/pulse', '.'), 20);
  setTimeout(process.exit, 120000);`;

async function expectServerToStop(project) {
  await waitFor(async () => {
    const before = project.read('pulse');
    await sleep(1000);
    return project.read('pulse') === before;
  }, 'the server to stop');
}

/** Under Wine the watchdog's listings are processes of this machine, and so can be waited for. */
async function watchdogHasLooked(project) {
  const isListing = (pid) => {
    try {
      const read = (name) => fs.readFileSync(`/proc/${pid}/${name}`, 'utf8');
      return read('cmdline').includes('wmic') && read('environ').includes(project.dir);
    } catch {
      return false;
    }
  };
  for (const expected of [false, true, false]) {
    await waitFor(() => fs.readdirSync('/proc').some(isListing) === expected, 'the watchdog');
  }
}

test.runIf(wine).concurrent('Ctrl+C leaves time for teardown, and fails the run', async () => {
  const project = new WindowsProject({
    'playwright.config.js': `module.exports = { globalTeardown: './teardown.js', timeout: 0 };`,
    'teardown.js': `module.exports = () => require('fs').writeFileSync('torn-down', '');`,
    'a.test.js': `require('@playwright/test').test('hangs', async () => {
      require('fs').writeFileSync('ready', '');
      await new Promise((resolve) => setTimeout(resolve, 120000));
    });`,
  });
  const { result, pressCtrlC } = project.start(['testwire', 'playwright']);
  await waitFor(() => project.has('ready'));
  pressCtrlC();
  const { code, bytes, stderr } = await result;

  const { outcomes, failureText } = await readSubunit(bytes);
  expect(outcomes['a.test.js.hangs'], stderr).toBe('fail interrupted');
  expect(failureText).toContain('SIGINT');
  expect(project.has('torn-down')).toBe(true);
  expect(code).not.toBe(0);
});

test.runIf(wine).concurrent('a second Ctrl+C ends what a test started by a shell', async () => {
  const project = new WindowsProject({
    'server.js': SERVER,
    'test/a.js': `process.on('SIGINT', () => {});
      it('hangs', (done) => { require('child_process').exec('node server.js'); }).timeout(0);`,
  });
  const { result, pressCtrlC } = project.start(['testwire', 'mocha']);
  await waitFor(() => project.has('pulse'));
  await watchdogHasLooked(project);
  // Wine's shell dies of this, which cuts the server loose.
  pressCtrlC();
  await sleep(2000);
  pressCtrlC();
  const { outcomes } = await readSubunit((await result).bytes);
  expect(outcomes['test/a.js.hangs']).toBe('fail interrupted');
  await expectServerToStop(project);
});

test.concurrent('a command that is killed takes the children of a batch file with it', async () => {
  const project = new WindowsProject({ 'server.js': SERVER, 'a.cmd': '@node server.js\r\n' });
  const { result, kill } = project.start(['testwire', 'run', '--out', 'out', '--', './a']);
  await waitFor(() => project.has('pulse'));
  kill();
  await result;
  await expectServerToStop(project);
  expect((await project.subunit('out')).outcomes).toEqual({ 'run.__error__': 'fail outside-test' });
});

test.concurrent('Bryton runs batch files and scripts with a "#!" line', async () => {
  const passes = `console.log('{"success":true}');`;
  const project = new WindowsProject({
    'a & (b).cmd': '@echo {"success":true}\r\n',
    'data.json': '{}',
    'deep/crlf.js': `#!/usr/bin/env node\r\n${passes}`,
    'deep/flags': `#!/usr/bin/env -S node --expose-gc\ngc(); ${passes}`,
    'deep/helpers.mjs': `#!/usr/local/bin/node
      import { assert, done } from 'testwire/bryton'; assert(false, 'mine'); done();`,
    'exits.bat': '@exit /b 3\r\n',
    'unknown.sh': '#!/bin/no-such-shell\n',
  });
  const { bytes, stderr } = await project.testwire(['bryton', '--jobs=2']);
  const { outcomes, byId } = await readSubunit(bytes);
  expect(outcomes, stderr).toEqual({
    'a & (b).cmd': 'success',
    'deep/crlf.js': 'success',
    'deep/flags': 'success',
    'deep/helpers.mjs': 'fail',
    'exits.bat': 'fail',
    'unknown.sh': 'fail',
  });
  expect(byId['deep/helpers.mjs'].text.traceback).toContain('mine');
  expect(byId['exits.bat'].text.traceback).toContain('exited with status 3');
  expect(byId['unknown.sh'].text.traceback).toContain('interpreter no-such-shell was not found');
});

test.concurrent("Bryton's timeout ends all that a script started", async () => {
  const project = new WindowsProject({ 'server.js': SERVER, 'a.cmd': '@node server.js\r\n' });
  const { bytes } = await project.testwire(['bryton', '--timeout=10']);
  expect((await readSubunit(bytes)).outcomes).toEqual({ 'a.cmd': 'fail timeout' });
  await expectServerToStop(project);
});
