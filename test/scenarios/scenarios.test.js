import { describe, test } from 'vitest';
import { frameworks, isSampled } from '../frameworks/index.js';
import { runScenario } from './run-scenario.js';
import { rowsFor } from './table.js';

describe.each(frameworks)('$name', (framework) => {
  for (const [name, row] of rowsFor(framework)) {
    if (row.impossible || (isSampled(framework) && !row.sample)) continue;
    test.concurrent(name, () => runScenario(framework, row));
  }
});
