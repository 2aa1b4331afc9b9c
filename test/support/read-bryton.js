// Holds a Bryton report to the rules that the Ruby runner depends on.
import assert from 'node:assert';

function leavesOf(node, depth) {
  assert(depth < 45, 'the nesting is within what Ruby parses');
  const keys = Object.keys(node);
  assert.equal(keys[0], 'success');
  if (node.id !== undefined) {
    assert(node.success || node.errors.length > 0, `${node.id} has errors`);
    return [node];
  }
  assert.equal(keys.at(-1), 'nested');
  assert.equal(
    node.success,
    node.nested.every(({ success }) => success),
  );
  return node.nested.flatMap((child) => leavesOf(child, depth + 1));
}

/** Takes the last line of `text`. Returns `{ root, tests, byId, failureText }`. */
export function readBryton(text) {
  const line = text.trimEnd().split('\n').at(-1);
  assert.match(line, /^[ -\x7f]+$/, 'the report is one line of ASCII');
  const root = JSON.parse(line, (key, value) => {
    assert(typeof value !== 'string' || value.isWellFormed(), `${key} is well-formed text`);
    return value;
  });
  const tests = leavesOf(root, 0);
  assert.equal(root.run_stats.total_tests, tests.length);
  const errors = tests.flatMap((test) => test.errors ?? []);
  return {
    root,
    tests,
    byId: Object.fromEntries(tests.map((test) => [test.id, test])),
    failureText: errors.map(({ message, stack }) => stack ?? message).join('\n'),
  };
}
