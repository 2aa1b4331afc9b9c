import { describe, test } from 'vitest';
import { frameworks, isSampled } from '../frameworks/index.js';
import { DEEP } from '../support/depth.js';
import { runScenario, runWrapped } from './run-scenario.js';
import { rowsFor } from './table.js';

describe.each(frameworks)('$name', (framework) => {
  for (const [name, row] of rowsFor(framework)) {
    if (row.impossible || (isSampled(framework) && !row.sample)) continue;
    test.concurrent(name, () => runScenario(framework, row));
    if (!row.wrapped || !(DEEP || framework.name === 'mocha')) continue;
    test.concurrent(`${name}, under testwire run`, () => runWrapped(framework, row));
  }
});
