import { describe, expect, test } from 'vitest';
import { frameworks } from '../frameworks/index.js';
import { runScenario } from './run-scenario.js';
import { scenarios } from './table.js';

describe.each(frameworks)('$name', (framework) => {
  test('differs only in scenarios that exist', () => {
    expect(Object.keys(scenarios)).toEqual(
      expect.arrayContaining(Object.keys(framework.differences)),
    );
  });

  for (const [name, common] of Object.entries(scenarios)) {
    const row = { ...common, ...framework.differences[name] };
    if (!row.impossible) test.concurrent(name, () => runScenario(framework, row));
  }
});
