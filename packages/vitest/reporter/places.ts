import type { TestCase, TestModule, TestProject, TestSuite } from 'vitest/node';
import type { Place } from '../../../shared/index.js';
import { relativeFile } from '../../../shared/toolkit.js';

export function isTypecheck(module: TestModule): boolean {
  return (module.meta() as { typecheck?: boolean }).typecheck ?? false;
}

/** A file can be both run and type-checked, so type tests count as a project of their own. */
export function filePlace(project: TestProject, moduleId: string, typecheck: boolean): Place {
  const name = typecheck ? [project.name, 'typecheck'].filter(Boolean).join(':') : project.name;
  return { project: name || undefined, file: relativeFile(project.vitest.config.root, moduleId) };
}

export function placeOf(entity: TestCase | TestSuite | TestModule, file: Place): Place {
  const titles: string[] = [];
  for (let at = entity; at.type !== 'module'; at = at.parent) titles.unshift(at.name);
  return { project: file.project, file: file.file, titles };
}
