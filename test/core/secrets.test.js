// What stays out of reports, and what is no command in GitHub's log.
import { expect, test } from 'vitest';
import { Relay } from '../../packages/cli/supervise/relay.ts';
import { defused } from '../../shared/model/workflow-commands.ts';
import { secretsInEnvironment, withoutSecrets } from '../../shared/process/secrets/command-line.ts';
import { Secrets } from '../../shared/process/secrets/secrets.ts';
import { finished, result } from '../read/streams.js';

test.for([
  [['env', 'API_TOKEN=s3 cret'], 'env API_TOKEN=***', 's3 cret'],
  [['AWS_SECRET_ACCESS_KEY=s3cret'], 'AWS_SECRET_ACCESS_KEY=***'],
  [['--password', 's3cret', 'a.js'], '--password *** a.js'],
  [['--apiKey=s3cret'], '--apiKey=***'],
  [['--env', 'user=me,dbPassword=s3cret'], '--env user=me,dbPassword=***'],
  [['DB=postgres://me:s3cret@db/x'], 'DB=postgres://me:***@db/x'],
  [['--url=https://a.test/?key=s3cret&b=1'], '--url=https://a.test/?key=***&b=1'],
  [['-H', 'Authorization: Basic s3cret'], '-H Authorization: Basic ***'],
  [['{"token":"s3cret"}'], '{"token":***}'],
  [['sh', '-c', "DB_PASS='s3cret' mocha"], 'sh -c DB_PASS=*** mocha'],
  [['sh', '-c', 'mocha --token s3cret && tsc'], 'sh -c mocha --token *** && tsc'],
  [[`ghp_${'a1'.repeat(18)}`], '***', `ghp_${'a1'.repeat(18)}`],
])('the command line %j loses its secret', ([words, line, secret = 's3cret']) => {
  const hidden = withoutSecrets(words);
  expect([hidden.words.join(' '), hidden.secrets]).toEqual([line, [secret]]);
});

test('the rest of a command line stays', () => {
  const words =
    'NODE_ENV=test MONKEY=1 jest --passWithNoTests a.js --no-auth b.js --token --bail token.test.js'.split(
      ' ',
    );
  expect(withoutSecrets(words)).toEqual({ words, secrets: [] });
  const long = 'x'.repeat(12);
  expect(
    secretsInEnvironment({ NPM_TOKEN: long, DB_PASSWORD: 'postgres', HOME: `/${long}` }),
  ).toEqual([long]);
});

test("a value that one test masks is hidden in all of another's result, however it is spelt", () => {
  const secret = 'a"b c.';
  const text = [
    secret,
    JSON.stringify(secret),
    encodeURIComponent(secret),
    btoa(secret),
    'line',
    'a"b cd',
  ].join();
  const failure = result('b', 'fail', {
    attachments: [
      { name: 'traceback', text },
      { name: 'body', mimeType: 'application/json', bytes: Buffer.from(text) },
    ],
    errors: [{ message: text, text }],
    verdict: { nested: [{ text }] },
  });
  const masking = result('a', 'success', {
    files: { stdout: `::add-mask::${secret}\r\n  ::add-mask::2nd%0Aline\n` },
  });
  const [first, { test: hidden }] = new Secrets().hideInEvents(finished(masking, failure));
  expect(first.test.attachments[0].text).toBe('::add-mask::***\r\n  ::add-mask::***\n');
  const texts = [
    hidden.attachments[0].text,
    String(hidden.attachments[1].bytes),
    hidden.errors[0].message,
    hidden.errors[0].text,
    hidden.verdict.nested[0].text,
  ];
  expect(new Set(texts)).toEqual(new Set(['***,"***",***,***,***,a"b cd']));
});

test('text is no command, after any blank or in the middle of a line', () => {
  expect(defused('::a::\n \u00a0::b\rx ##[error] std::c')).toBe(
    '\\::a::\n \u00a0\\::b\rx ##\\[error] std::c',
  );
});

const PRINTED = '::add-mask::sécret\n::error::own\n  ::error::quoted\n::group::g\nlast ##[x]';

test.for([
  [undefined, PRINTED],
  [
    'unindented',
    '::add-mask::sécret\n::error::own\n  \\::error::quoted\n::group::g\nlast ##\\[x]\n',
  ],
  [
    'harmless',
    '::add-mask::sécret\n\\::error::own\n  \\::error::quoted\n::group::g\nlast ##\\[x]\n',
  ],
])(
  "a child's output, where %s commands are obeyed, is the same however it is cut",
  ([obeyed, expected]) => {
    const bytes = Buffer.from(PRINTED);
    for (const size of [1, 7, bytes.length]) {
      const [secrets, written] = [new Secrets(), []];
      const relay = new Relay(secrets, obeyed, (chunk) => written.push(chunk));
      for (let at = 0; at < bytes.length; at += size) relay.take(bytes.subarray(at, at + size));
      relay.end();
      expect([String(Buffer.concat(written)), secrets.hide('a sécret')]).toEqual([
        expected,
        'a ***',
      ]);
    }
  },
);
