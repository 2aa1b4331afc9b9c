import type { FullProject } from '@playwright/test/reporter';

/** Which projects run because of others: their dependencies and teardowns. */
export class ProjectGraph {
  readonly #projects: readonly FullProject[];

  /** `linked` is false under `--no-deps`. */
  constructor(projects: readonly FullProject[], linked: boolean) {
    this.#projects = linked ? projects : [];
  }

  /** The projects that these clean up after. */
  tornDownBy(projects: readonly (FullProject | undefined)[]): FullProject[] {
    const names = new Set(projects.map((project) => project?.name));
    return this.#projects.filter(({ teardown }) => teardown && names.has(teardown));
  }

  neededBy(projects: Iterable<FullProject | undefined>): Set<FullProject | undefined> {
    const needed = new Set<FullProject | undefined>();
    const visit = (project: FullProject | undefined): void => {
      for (const other of this.#projects) {
        const linked =
          project?.dependencies.includes(other.name) || project?.teardown === other.name;
        if (!linked || needed.has(other)) continue;
        needed.add(other);
        visit(other);
      }
    };
    for (const project of projects) visit(project);
    return needed;
  }
}
