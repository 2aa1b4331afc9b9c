// When the report cannot be written or trusted: one clear message, a failing exit, and the tests run.
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { idsFor, projectFor, sweptFrameworks } from '../frameworks/index.js';
import { readBryton } from '../support/read-bryton.js';
import { readSubunit } from '../support/read-subunit.js';
import { flood } from './surroundings.js';

const FILES = { 'a.test.js': `it('one', () => {}); it('two', () => {});` };
// Root may write anywhere unless it gives that right up. Another user might not reach the checkout.
const HEEDING_PERMISSIONS =
  process.getuid() === 0 ? ['setpriv', '--bounding-set=-dac_override', '--inh-caps=-all'] : [];

const troubles = {
  'the disk is full': {
    options: `outputFile: '/dev/full'`,
    message: /cannot write the report to \/dev\/full: ENOSPC/,
    possible: fs.existsSync('/dev/full'),
  },
  'the folder is read-only': {
    options: `outputFile: 'locked/out.subunit'`,
    message: /cannot write the report to .*locked\/out.subunit: EACCES/,
    prepare: (project) => fs.mkdirSync(project.path('locked'), { mode: 0o555 }),
    wrap: HEEDING_PERMISSIONS,
  },
  'the path is a directory': {
    options: `outputFile: 'folder'`,
    message: /cannot write the report to .*folder: EISDIR/,
    prepare: (project) => fs.mkdirSync(project.path('folder')),
  },
  'the pipe is closed': {
    options: `outputFile: '/dev/fd/3'`,
    message: /cannot write the report to \/dev\/fd\/3: EPIPE/,
    // The reader leaves after its first byte; the tests' own output goes to stderr.
    wrap: ['bash', '-c', 'set -o pipefail; "$@" 3>&1 1>&2 | head -c 1', 'bash'],
    files: {
      'a.test.js': `it('one', () => new Promise((resolve) => setTimeout(resolve, 300))); it('two', () => {});`,
    },
  },
  'normalize throws': {
    options: `normalize() { throw new Error('no thanks'); }`,
    message: /the option "normalize" threw Error: no thanks/,
  },
  'normalize returns no list': {
    options: `normalize: (tokens) => tokens.join('/')`,
    message: /the option "normalize" returned '.*', not a list of strings/,
  },
};

describe.each(sweptFrameworks)('$name', (framework) => {
  const report = `${framework.name}.subunit`;

  for (const [name, trouble] of Object.entries(troubles)) {
    test.skipIf(trouble.possible === false).concurrent(name, async () => {
      const options = `{ ${trouble.options}, brytonFile: 'bryton.json' }`;
      const project = projectFor(framework, trouble.files ?? FILES, { options });
      const command = [...(trouble.wrap ?? []), ...framework.command];
      trouble.prepare?.(project);
      const { code, stderr } = await project.run(command);

      expect(stderr.match(/testwire: .*/g), stderr).toEqual([
        expect.stringMatching(trouble.message),
      ]);
      expect(code).toBe(1);
      const bryton = readBryton(project.read('bryton.json'));
      expect(Object.fromEntries(bryton.tests.map((x) => [x.id, x.result]))).toEqual(
        idsFor(framework, { 'a.test.js.one': 'PASS', 'a.test.js.two': 'PASS', RUN: 'ERROR' }),
      );
    });
  }

  test.concurrent('a wrong option stops the run, and leaves no green report', async () => {
    const project = projectFor(framework, FILES, { options: { slug: 'yes', outputfile: 'x' } });
    const { code, stdout, stderr } = await project.run(framework.command);

    expect(code).not.toBe(0);
    expect(stdout + stderr).toContain(`the option "slug" takes true or false, not 'yes'`);
    expect(stderr).toContain('unknown option "outputfile". Did you mean "outputFile"?');
    expect((await project.subunit(report)).outcomes).toEqual(
      idsFor(framework, { RUN: 'fail outside-test' }),
    );
  });

  test.concurrent('a slow reader of stdout gets whole packets, then Bryton', async () => {
    const source = `for (let n = 0; n < 4; n++) it('t' + n, () => { throw new Error('ab '.repeat(40000)); });`;
    const options = { outputFile: '-', brytonFile: '-' };
    const project = projectFor(framework, { 'a.test.js': source }, { options });
    const { child, result } = project.start(framework.command);
    child.stdout.on(
      'data',
      () => void (child.stdout.pause(), sleep(20).then(() => child.stdout.resume())),
    );
    const { bytes } = await result;

    const lastLine = bytes.lastIndexOf('\n{"success"');
    const stream = await readSubunit(bytes.subarray(0, lastLine), { allowNoise: true });
    expect(stream.tests.map((x) => [x.status, x.lane])).toEqual(Array(4).fill(['fail', undefined]));
    expect(stream.failureText.length).toBeGreaterThan(4 * 100_000);
    expect(readBryton(bytes.subarray(lastLine).toString()).root).not.toHaveProperty('file');
  });

  test.concurrent('100 MB of console output keeps its head and tail', async () => {
    const options = { maxAttachmentBytes: flood.limit };
    const project = projectFor(framework, { 'a.test.js': flood.source }, { options });
    await project.testwire([framework.name, '--out', report], { stdio: 'ignore' });

    const [{ status, files, text }] = (await project.subunit(report)).tests;
    expect(status).toBe('success');
    expect(files.stdout.length).toBeLessThanOrEqual(flood.limit);
    expect(text.stdout).toMatch(
      /^.{0,10}FIRST WORDS[^]*\[\.\.\. \d{8} bytes omitted[^]*LAST WORDS/,
    );
  });
});
