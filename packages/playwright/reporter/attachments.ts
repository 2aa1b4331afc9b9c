/** A test's annotations, steps and attachments. */
import type { Location, TestCase, TestResult, TestStep } from '@playwright/test/reporter';
import type { Test } from '../../../shared/index.js';
import { plainText } from '../../../shared/toolkit.js';
import { MODIFIERS } from './attempts.js';
import { quotesForeignSource } from './errors.js';

/** Modifiers become the outcome and its reason, and `serial` is Playwright's own note. */
const UNREPORTED_ANNOTATIONS = new Set([...Object.values(MODIFIERS), 'serial']);

function hasOwnStep({ category, steps }: TestStep): boolean {
  return category === 'test.step' || steps.some(hasOwnStep);
}

function stepLines(step: TestStep, indent: string): string[] {
  const inner = step.steps.flatMap((child) => stepLines(child, `${indent}  `));
  const isScaffolding = step.category === 'hook' || step.category === 'fixture';
  if (isScaffolding && inner.length === 0 && !step.error) return [];

  const title = [step.title, step.subtitle].filter(Boolean).join(' ').replace(/\s+/g, ' ');
  // Older versions give a step no annotations.
  const skipped = (step as Partial<TestStep>).annotations?.some(({ type }) => type === 'skip');
  const state = step.error ? 'failed, ' : skipped ? 'skipped, ' : '';
  const time = step.duration < 0 ? 'unfinished' : `${step.duration} ms`;
  return [`${indent}${title} (${state}${time})`, ...inner];
}

function attachLines(test: Test, name: string, lines: readonly string[], attempt?: number): void {
  if (lines.length > 0) test.attach({ name, body: plainText(`${lines.join('\n')}\n`), attempt });
}

function attachResult(
  test: Test,
  at: Location,
  result: TestResult,
  attempt: number | undefined,
): void {
  // Every `expect` is a step, and a list of them says nothing about a test that passed.
  if (result.errors.length > 0 || result.steps.some(hasOwnStep)) {
    const lines = result.steps.flatMap((step) => stepLines(step, ''));
    attachLines(test, 'steps', lines, attempt);
  }
  for (const attachment of result.attachments) {
    // Playwright's own reporters hide these.
    if (attachment.name.startsWith('_')) continue;
    const hasSource = attachment.name === 'error-context';
    if (hasSource && result.errors.some((error) => quotesForeignSource(error, at))) continue;
    test.attach({ ...attachment, attempt });
  }
}

export function attachAll(test: Test, { annotations, location, results }: TestCase): void {
  const lines = annotations
    .filter(({ type }) => !UNREPORTED_ANNOTATIONS.has(type))
    .map(({ type, description }) => (description ? `${type}: ${description}` : type));
  attachLines(test, 'annotations', lines);
  results.forEach((result, index) => {
    attachResult(test, location, result, index < results.length - 1 ? index + 1 : undefined);
  });
}
