import { Project } from '../support/project.js';
import { readSubunit } from '../support/read-subunit.js';

export const OURS = ['mocha', '-R', 'testwire/mocha'];
export const PARALLEL = ['--parallel', '--jobs=2'];

/** Runs Mocha with the plain reporter. */
export async function report(files, args = [], options = {}) {
  const project = new Project(files);
  const result = await project.run([...OURS, ...args], options);
  return { project, ...result, ...(await project.subunit('mocha.subunit')) };
}

/** Runs the `testwire` command, in a new project if it is given files. */
export async function command(filesOrProject, args) {
  const project = filesOrProject instanceof Project ? filesOrProject : new Project(filesOrProject);
  const result = await project.testwire(args);
  return { project, ...result, ...(await readSubunit(result.bytes)) };
}

/** Source that leaves a file behind, to show that it ran. */
export const touch = (name) => `require('fs').writeFileSync('${name}', '');`;

/** The files that a report has timed, with their milliseconds. */
export function fileTimes({ tests }) {
  const timings = tests.flatMap(({ facts }) => facts?.timings ?? []);
  return Object.fromEntries(timings.map(({ file, duration }) => [file, duration]));
}
