// Reading JUnit XML, against the library that Python programs read it with.

// A million cases as pytest writes them. One in a hundred fails with a traceback.
const WRITE = `
  import { openSync, writeSync } from 'node:fs';
  const fd = openSync('junit.xml', 'w');
  const failure = '<failure message="assert 1 == 2">' + 'tests/test_a.py:1: in test\\n'.repeat(5) + '</failure>';
  writeSync(fd, '<?xml version="1.0" encoding="utf-8"?><testsuites>');
  for (let suite = 0; suite < 1000; suite++) {
    let xml = '<testsuite name="pytest" errors="0" failures="10" skipped="0" tests="1000" time="1">';
    for (let n = 0; n < 1000; n++) {
      xml += '<testcase classname="tests.test_' + suite + '.TestThing" name="test_does[' + n + ']" time="0.001"';
      xml += n % 100 ? ' />' : '>' + failure + '</testcase>';
    }
    writeSync(fd, xml + '</testsuite>');
  }
  writeSync(fd, '</testsuites>');`;

const COUNT = `
from junitparser import JUnitXml
print(sum(not case.result for suite in JUnitXml.fromfile('junit.xml') for case in suite), 'passed')
`;

const shows = `tr -d , < stdout | grep -q '990000 passed'`;

export const junitComparisons = [
  {
    name: 'reading: `show`, 1,000,000 cases of JUnit XML',
    files: () => ({ 'write.mjs': WRITE, 'count.py': COUNT }),
    prepare: 'node write.mjs',
    rounds: 3,
    ours: { command: 'testwire show junit.xml', status: 1, shows },
    peer: { name: '`junitparser`', command: '/usr/bin/python3 count.py', shows },
  },
];
