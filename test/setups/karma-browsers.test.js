// Browsers that crash, freeze, disconnect, come back, or never start.
import { expect, test } from 'vitest';
import { karmaProject, runKarma } from '../adapters/karma-project.js';
import { needs } from '../support/programs.js';

const RUN = 'karma.__error__';
const client = { jasmine: { random: false, timeoutInterval: 120_000 } };

const around = (body) => ({
  'a.test.js': `it('first', () => {}); it('second', ${body}); it('third', () => {});`,
});

const lostInSecond = {
  first: 'success',
  second: 'fail interrupted',
  third: 'skip not-run',
  [RUN]: 'fail outside-test',
};

/** Kills the browser when a test says so. */
const KILLER = `{ 'framework:killer': ['factory', function (emitter, launcher) {
  emitter.on('browser_log', ({ id }) => launcher.getBrowserById(id)._process.kill('SIGKILL'));
}] }`;

/** Until the socket is a WebSocket, a message waits for the answer to the one before it. */
const UPGRADED = `beforeAll((done) => {
  const { engine } = parent.karma.socket.io;
  const idle = () => engine.transport.name === 'websocket' && engine.writeBuffer.length === 0;
  const timer = setInterval(() => idle() && (clearInterval(timer), done()), 10);
});`;

async function runInChromium(context, body, settings) {
  needs(context, 'chromium');
  const files = { '0.test.js': UPGRADED, ...around(body) };
  return runKarma(karmaProject('jasmine', files, { browsers: ['One'], client, ...settings }));
}

test('a browser crashes', async (context) => {
  const settings = { frameworks: ['jasmine', 'killer'], plugins: KILLER, retryLimit: 0 };
  const { report, code } = await runInChromium(context, `(done) => console.log('now')`, settings);
  expect([report.outcomes, code]).toEqual([lostInSecond, 1]);
  expect(report.byId[RUN].text.traceback).toMatch(/crashed|Disconnected/);
});

test('a browser disconnects', async (context) => {
  const body = `(done) => { setTimeout(() => parent.karma.socket.disconnect(), 200); }`;
  const { report, code, said } = await runInChromium(context, body);
  expect([report.outcomes, code], said).toEqual([lostInSecond, 1]);
  expect(report.byId[RUN].text.traceback.match(/Disconnected reconnect failed/g)).toHaveLength(1);
});

test('a page that loads again, unknown to Karma, counts each test once', async (context) => {
  const body = `(done) => {
    if (parent.reloaded) return done();
    parent.reloaded = true;
    onbeforeunload = null;
    location.reload();
  }`;
  const { report, code, said } = await runInChromium(context, body);
  expect([report.outcomes, code], said).toEqual([
    { first: 'success', second: 'success flaky', third: 'success' },
    0,
  ]);
  expect(report.byId.second.text['traceback-attempt-1']).toContain('loaded the page again');
});

test('a spec that freezes the page is named', async (context) => {
  const settings = { browserNoActivityTimeout: 15_000 };
  const { report, code, said } = await runInChromium(context, '() => { for (;;); }', settings);
  expect([report.outcomes, code], said).toEqual([lostInSecond, 1]);
  expect(report.byId.second.text.traceback).toContain('no message in 15000 ms');
});

test('a browser that cannot start fails the run, beside one that passes', async () => {
  const project = karmaProject('jasmine', around('() => {}'), { browsers: ['jsdom', 'One'] });
  const { code } = await project.run(['karma', 'start'], { env: { CHROME_BIN: './missing' } });
  const report = await project.subunit('karma.subunit');
  expect([report.outcomes, code]).toEqual([
    { first: 'success', second: 'success', third: 'success', [RUN]: 'fail outside-test' },
    1,
  ]);
  expect(report.failureText).toContain('Can not find the binary');
});

test('a run that Karma completes twice is reported once', async (context) => {
  needs(context, 'chromium');
  const project = karmaProject(
    'jasmine',
    { ...around('() => {}'), 'b.test.js': '}' },
    {
      browsers: ['One'],
      reporters: ['subunit', 'completions'],
      plugins: `{ 'reporter:completions': ['value', { onRunComplete: () => console.log('DONE') }] }`,
    },
  );
  const { report, code, said } = await runKarma(project);
  expect(said.match(/DONE/g)).toHaveLength(2);
  expect([report.outcomes, code]).toEqual([
    { first: 'success', second: 'success', third: 'success', [RUN]: 'fail outside-test' },
    1,
  ]);
  expect(report.failureText.match(/b\.test\.js:1/g)).toHaveLength(1);
});
