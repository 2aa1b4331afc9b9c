import path from 'node:path';
import type { TestCase, TestModule, TestProject, TestSpecification, TestSuite } from 'vitest/node';
import type { Place } from '../../../shared/index.js';
import { relativeFile } from '../../../shared/toolkit.js';
import { metaOf, recordedPath } from '../internals.js';

export function isTypecheck(module: TestModule): boolean {
  return (metaOf(module) as { typecheck?: boolean }).typecheck ?? false;
}

/** A file can be both run and type-checked, so type tests count as a project of their own. */
function filePlace(project: TestProject, moduleId: string, typecheck: boolean): Place {
  const name = typecheck ? [project.name, 'typecheck'].filter(Boolean).join(':') : project.name;
  return { project: name || undefined, file: relativeFile(project.vitest.config.root, moduleId) };
}

/** Where the file is on this machine. A merged blob has the paths of the machine that made it. */
export function localPath(module: TestModule): string {
  const { config, vitest } = module.project;
  const recorded = vitest.config.mergeReports ? recordedPath(module) : undefined;
  return recorded ? path.resolve(config.root, recorded).replaceAll(path.sep, '/') : module.moduleId;
}

export function modulePlace(module: TestModule): Place {
  return filePlace(module.project, localPath(module), isTypecheck(module));
}

export function placeOf(entity: TestCase | TestSuite | TestModule, file: Place): Place {
  const titles: string[] = [];
  for (let at = entity; at.type !== 'module'; at = at.parent) titles.unshift(at.name);
  const line = entity.type === 'module' ? undefined : entity.location?.line;
  return { project: file.project, file: file.file, titles, line };
}

export function specificationPlace({ project, moduleId, pool }: TestSpecification): Place {
  return filePlace(project, moduleId, pool === 'typescript');
}
