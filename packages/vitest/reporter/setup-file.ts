/** Adds our setup file to each project, by which a worker says who it is and learns what to run. */
import { mkdtempSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { TestProject, Vitest } from 'vitest/node';
import { builtFile, isAtLeast } from '../../../shared/toolkit.js';

const SETUP_FILE = 'testwire-setup.js';

interface SetupFile {
  readonly scratchDir: string;
  /** Whether some tests must not run, so that a worker without instructions has to run none. */
  readonly prunes: boolean;
}

/** Outside `node_modules`, so that Vite gives it the running Vitest wherever we are installed. */
function write({ version }: Vitest, { scratchDir, prunes }: SetupFile): string {
  const source = [
    isAtLeast(version, '4.1')
      ? `import { TestRunner } from 'vitest';`
      : `import { VitestTestRunner as TestRunner } from 'vitest/runners';`,
    `const PRUNES = ${prunes};`,
    readFileSync(builtFile('vitest-setup-file.js'), 'utf8'),
  ];
  // The other packages of a workspace share the scratch folder, and may have another Vitest.
  const file = path.join(mkdtempSync(path.join(realpathSync(scratchDir), 'vitest-')), SETUP_FILE);
  writeFileSync(file, source.join('\n'));
  return file.replaceAll(path.sep, '/');
}

export function addSetupFile(vitest: Vitest, projects: TestProject[], setupFile: SetupFile): void {
  const file = write(vitest, setupFile);
  for (const project of projects) {
    project.config.setupFiles = [file, ...project.config.setupFiles];
    serveSetupFile(project);
  }
}

/** Vite serves pages no file from outside the project, unless it is told to. */
export function serveSetupFile({ config, vite, browser }: TestProject): void {
  const ours = config.setupFiles.filter((file) => path.basename(file) === SETUP_FILE);
  if (ours.length > 0) (browser?.vite ?? vite).config.server.fs.allow.push(...ours);
}
