/** The driver API: what listing and selecting need. */
export type { SelectingRun } from '../run/driver-api.js';
export { currentDriver, type Driver, type DriverContext } from './context.js';
export { refuse, refuseToSelect, taskFromParent } from './capabilities.js';
export { adoptCommandLine, resolveFromProject } from './project.js';
export type { Task } from './request.js';
