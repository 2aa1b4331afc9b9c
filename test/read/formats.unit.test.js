import { describe, expect, test } from 'vitest';
import { encode } from '../../shared/subunit/encoder.ts';
import { encodeV1 } from '../../shared/subunit/v1-encoder.ts';
import { EPOCH, join, outcomes, packets, read, RUN } from './streams.js';

const DAMAGE = 'in.__error__ fail';
const V1 = join(...(await read(RUN)).map(encodeV1));
const damageText = (results) => results.at(-1).files.traceback;

describe('subunit v2', () => {
  test('gives the same results amid text that looks like the other formats', async () => {
    const noisy = join('³ é\ntest: x\nsuccess: x\n', RUN, '\x1b[0m\n{"success":false}\n');
    expect(await read(noisy)).toEqual(await read(RUN));
    expect(await read(join('testing 1 2\n', RUN), 1)).toEqual(await read(RUN));
  });

  test('keeps apart overlapping tests, routes and repeats', async () => {
    const stream = join(
      packets('t', undefined, { route: '0', files: { stdout: 'zero' } }),
      packets('t', undefined, { route: '1', files: { stdout: 'one' } }),
      packets('u', 'success'),
      encode({ testId: 't', routeCode: '0', status: 'fail' }),
      encode({ testId: 't', routeCode: '1', status: 'success' }),
      packets('u', 'skip'),
    );
    expect((await read(stream)).map((x) => [x.id, x.route, x.status, x.files.stdout])).toEqual([
      ['u', undefined, 'success', undefined],
      ['t', '0', 'fail', 'zero'],
      ['t', '1', 'success', 'one'],
      ['u', undefined, 'skip', undefined],
    ]);
  });

  test('decodes attachments by their charset, across packets', async () => {
    const part = (name, mimeType, ...bytes) =>
      encode({ testId: 't', mimeType, file: { name, bytes: Buffer.from(bytes) } });
    const stream = join(
      part('split', 'text/plain; charset="UTF-8"', 0xc3),
      part('split', undefined, 0xa9),
      part('declared', 'text/x-log;charset=koi8-r', 0xc1),
      part('unknown', 'text/plain;charset=nonsense', 0xe9),
      part('reason', undefined, 0x78),
      part('blob', undefined, 0, 1),
      encode({ testId: 't', status: 'skip' }),
    );
    const blob = Buffer.from([0, 1]);
    const [{ files }] = await read(stream);
    expect(files).toEqual({ split: 'é', declared: 'а', unknown: 'é', reason: 'x', blob });
  });

  test("drops the padding of a killed run's file", async () => {
    const files = { padding: '    ', traceback: 'The run did not finish' };
    const [result] = await read(packets('mocha.__error__', 'fail', { files }));
    expect(Object.keys(result.files)).toEqual(['traceback']);
  });

  const [first, second] = ['a', 'b'].map((id) => packets(id, 'success', { tags: ['worker-0'] }));

  test('fails, naming a byte, wherever it is cut inside a test', async () => {
    for (let length = 1; length < second.length; length++) {
      const results = await read(join(first, second.subarray(0, length)));
      expect(outcomes(results)[0]).toBe('a success');
      expect(results.at(-1).status).toBe('fail');
      expect(damageText(results)).toMatch(/at byte \d+/);
    }
    expect(outcomes(await read(first.subarray(0, 5)))).toEqual([DAMAGE]);
  });

  test('fails, and reads on, whichever byte is wrong', async () => {
    for (let at = 0; at < first.length; at++) {
      const stream = join(first, second);
      stream[at] ^= 0x41;
      expect(outcomes(await read(stream))).toEqual(expect.arrayContaining(['b success', DAMAGE]));
    }
  });

  test('takes a block of zeros for damage', async () => {
    const results = await read(join(first, Buffer.alloc(512), second), 100);
    expect(outcomes(results)).toEqual(['a success', 'b success', DAMAGE]);
    expect(damageText(results).match(/at byte \d+/g)).toEqual([`at byte ${first.length}`]);
  });
});

describe('subunit v1', () => {
  test('carries all of a run, in chunks of any size', async () => {
    expect(await read(V1)).toHaveLength(5);
    expect(await read(V1)).toEqual(await read(RUN));
    expect(await read(V1, 1)).toEqual(await read(RUN));
  });

  test('reads the same with a byte-order mark, CRLF, LF alone or no last newline', async () => {
    const files = { traceback: 'line 10\n]\n0\nend', stdout: 'é\n' };
    const results = await read(packets('t [', 'fail', { files, tags: ['x'] }));
    const text = encodeV1(results[0]).toString();
    const spellings = [
      `\ufeff${text}`,
      text.replaceAll('\n', '\r\n'),
      text.replace(/\r?\n/g, '\r\n'),
      text.replaceAll('\r', ''),
      text.trimEnd(),
    ];
    for (const spelling of spellings) expect(await read(spelling)).toEqual(results);
  });

  test('knows every keyword, simple details, times and the scopes of tags', async () => {
    const results = await read(`progress: 4
tags: run gone
time: 2027-01-15 09:00:00.5+01:00
testing a
tags: own -gone
error: not a test of ours
testing the connection
time: 2027-01-15T08:00:02Z
error a [
first
 ] second
]
tags: -run
test b
skip: b [
later
]
test: c
success c
test: d
uxsuccess: d
`);
    expect(results).toMatchObject([
      { id: 'a', status: 'fail', tags: ['run', 'own'], files: { traceback: 'first\n] second\n' } },
      { id: 'b', status: 'skip', tags: ['gone'], files: { reason: 'later\n' } },
      { id: 'c', status: 'success' },
      { id: 'd', status: 'uxsuccess' },
    ]);
    expect([results[0].start, results[0].stop]).toEqual([EPOCH * 1000 + 500, EPOCH * 1000 + 2000]);
  });

  test.for([
    ['a lost outcome', 'test: a\ntest: b\nsuccess: b\n', ['b success', 'a fail']],
    ['a lost start', 'failure: a [ multipart\n]\n', ['a fail', DAMAGE]],
    ['a cut in its only test', 'time: 2027-01-15 08:00:00Z\ntest: a\n', ['a fail']],
    ['a cut in details', 'test: a\nsuccess: a [\nso far', ['a fail']],
    ['a cut between tests', 'test: a\nsuccess: a\ntime: 2027-0', ['a success', DAMAGE]],
    [
      'a wrong chunk length',
      'test: a\nskip: a [ multipart\nContent-Type: a/b\nc\n1\r\nxyz0\r\n]\ntest: b\nskip: b\n',
      ['a skip', 'b skip', DAMAGE],
    ],
  ])('fails for %s, naming a byte', async ([, text, expected]) => {
    const results = await read(text);
    expect(outcomes(results)).toEqual(expected);
    expect(damageText(results)).toMatch(/at byte \d+/);
  });

  test('is not mistaken for v2 by packets in its details, nor hides those after it', async () => {
    const [result] = await read(packets('outer', 'success', { files: { stream: RUN } }));
    expect(outcomes(await read(encodeV1(result)))).toEqual(['outer success']);
    expect(damageText(await read(join(V1, RUN), 64))).toContain('perhaps subunit v2');
  });

  test('writes ids, tags and names that cannot break its lines', async () => {
    const options = { tags: ['-a b'], files: { 'x\n]': 'y' } };
    const [result] = await read(packets('t\nsuccess: t', 'fail', options));
    expect(await read(encodeV1(result))).toMatchObject([
      { id: 't\\nsuccess: t', status: 'fail', tags: ['_a_b'], files: { 'x\\n]': 'y' } },
    ]);
  });
});

describe('Bryton', () => {
  const script = (name, success) => ({ success, file: { path: `./${name}` }, note: '}"[' });
  const tree = {
    success: false,
    nested: [script('a', true), script('b', false), script('c', true)],
  };
  const [line, pretty] = [JSON.stringify(tree), JSON.stringify(tree, null, 2)];
  const all = ['a success', 'b fail', 'c success'];

  test.for([
    ['one line', line],
    ['pretty-printed, with a byte-order mark and CRLF', `\ufeff${pretty.replaceAll('\n', '\r\n')}`],
    ['the last line of a log', `{"success":true}\n{"errors": oops\ntesting it\n  ${line}\n\n`],
    ['a line in colour', `\x1b[32m${line}\x1b[0m\n\x1b[0m`],
    ['pretty-printed after a log', `starting\n${pretty}\n`],
  ])('is found as %s', async ([, text]) => {
    expect(outcomes(await read(text, 7))).toEqual(all);
  });

  test('is not lost behind a log that reads as v1', async () => {
    expect(outcomes(await read(`test: x\nsuccess: x\n${line}\n`))).toEqual(['x success', ...all]);
  });

  test('gives the whole results before a cut or a mistake', async () => {
    const at = pretty.lastIndexOf('true');
    for (const text of [pretty.slice(0, at), `${pretty.slice(0, at)}?${pretty.slice(at)}`]) {
      const results = await read(text);
      expect(outcomes(results)).toEqual(['a success', 'b fail', DAMAGE]);
      expect(damageText(results)).toContain(`at byte ${text.includes('?') ? at : at - 1}:`);
    }
  });

  test('is in doubt when text follows it', async () => {
    const results = await read('{"success":true}\nSegmentation fault\n');
    expect(outcomes(results)).toEqual(['in success', DAMAGE]);
    expect(damageText(results)).toContain('at byte 17: the JSON has other text after it');
  });

  test('does not take the last line of a cut document for its verdict', async () => {
    const text = `{"nested":[\n${JSON.stringify(script('a', true))}`;
    expect(outcomes(await read(text)).at(-1)).toBe(DAMAGE);
  });
});

test.for([
  ['nothing', '', 'it is empty'],
  [
    'prose',
    'test results follow\n',
    'it is not subunit v2, subunit v1, Bryton JSON, JUnit XML or TAP',
  ],
  ['packets saved as text', RUN.toString('latin1'), 'saved as text'],
  ['other JSON', '{"name":"x"}', 'it is not subunit'],
  ['deep JSON', `{"nested":${'['.repeat(1e5)}`, 'limit of 500 levels'],
  [
    'countless tags',
    `test: a\ntags: ${[...Array(1001).keys()].join(' ')}\n`,
    'more than 1000 tags',
  ],
])('refuses %s', async ([, text, message]) => {
  await expect(read(text)).rejects.toThrow(message);
});
