/** What a result has beyond Bryton's own keys. It all goes under one key, which no script uses. */
import type { TestResult, TestStart } from '../model/events.js';
import { countIn, fieldsOf, runFactsIn, textIn } from '../model/read-facts.js';
import type { BrytonNode } from './node.js';

export function factsNode(test: TestStart | TestResult): BrytonNode | undefined {
  const {
    place: { line, prefix, folder } = {},
    attempts,
    timings,
    shard,
    part,
  } = test as TestResult;
  if (!(line ?? prefix ?? folder ?? attempts ?? timings ?? shard ?? part)) return undefined;
  return { line, prefix, folder, attempts, timings, shard, part };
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
