/** What a result has beyond Bryton's own keys. It all goes under one key, which no script uses. */
import type { TestResult, TestStart } from '../model/events.js';
import { countIn, fieldsOf, runFactsIn, textIn } from '../model/read-facts.js';
import type { BrytonNode } from './node.js';
import { spellingFacts } from '../model/spelling.js';

export function factsNode(test: TestStart | TestResult): BrytonNode | undefined {
  const {
    place: { line, prefix, folder } = {},
    attempts,
    timings,
    shard,
    part,
  } = test as TestResult;
  const spelling = 'status' in test ? spellingFacts(test) : undefined;
  if (!(line ?? prefix ?? folder ?? attempts ?? timings ?? shard ?? part ?? spelling))
    return undefined;
  return { line, prefix, folder, attempts, timings, shard, part, ...spelling };
}

export function withFacts<Test extends TestStart>(test: Test, node: BrytonNode): Test {
  if (node.testwire === undefined) return test;
  const fields = fieldsOf(node.testwire);
  const [line, prefix, folder] = [
    countIn(fields.line),
    textIn(fields.prefix),
    textIn(fields.folder),
  ];
  const place = (line ?? prefix ?? folder) ? { ...test.place, line, prefix, folder } : test.place;
  return { ...test, place, ...runFactsIn(fields) };
}
