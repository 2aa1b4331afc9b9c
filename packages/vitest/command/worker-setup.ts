/** Adds our setup file to each project, by which a worker says who it is and learns what to run. */
import { readFileSync, realpathSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { TestProject, Vitest } from 'vitest/node';
import { builtFile } from '../../../shared/toolkit.js';
import { answerWorkers } from '../internals.js';
import { QUESTION_PREFIX, type Answer, type Question } from '../protocol.js';

const SETUP_FILE = 'testwire-setup.js';

export function isAtLeast({ version }: { version: string }, major: number, minor = 0): boolean {
  const [actualMajor = 0, actualMinor = 0] = version.split('.').map(Number);
  return actualMajor > major || (actualMajor === major && actualMinor >= minor);
}

/** Outside `node_modules`, so that Vite gives it the running Vitest wherever we are installed. */
function writeSetupFile(vitest: Vitest, scratchDir: string): string {
  const header = isAtLeast(vitest, 4, 1)
    ? `import { TestRunner } from 'vitest';`
    : `import { VitestTestRunner as TestRunner } from 'vitest/runners';`;
  const file = path.join(realpathSync(scratchDir), SETUP_FILE);
  writeFileSync(file, `${header}\n${readFileSync(builtFile('vitest-worker.js'), 'utf8')}`);
  return file.replaceAll(path.sep, '/');
}

export function reachWorkers(
  vitest: Vitest,
  projects: readonly TestProject[],
  scratchDir: string,
  answer: (question: Question) => Answer,
): void {
  const file = writeSetupFile(vitest, scratchDir);
  for (const project of projects) {
    project.config.setupFiles = [file, ...project.config.setupFiles];
    serveSetupFile(project);
  }
  answerWorkers(vitest, QUESTION_PREFIX, (question) =>
    JSON.stringify(answer(JSON.parse(question) as Question)),
  );
}

/** Vite serves pages no file from outside the project, unless it is told to. */
export function serveSetupFile({ config, vite, browser }: TestProject): void {
  const ours = config.setupFiles.filter((file) => path.basename(file) === SETUP_FILE);
  (browser?.vite ?? vite).config.server.fs.allow.push(...ours);
}
