/** The driver API: what attaching, listing and selecting need. */
export type { SelectingRun } from '../run/driver-api.js';
export { isDriven, refuse, refuseToSelect, taskFromCommand } from './capabilities.js';
export { currentCommand, type CommandContext, type Driver } from './context.js';
export { PRELOAD_FILE } from './environment.js';
export type { Task } from './request.js';
export { beforeSpawning } from '../process/spawning.js';
export { angularWorkspace, NEEDS_NG_TEST } from './project.js';
