/** The driver API: what listing and selecting need. */
export type { SelectingRun } from '../run/driver-api.js';
export { currentDriver, type Driver, type DriverContext } from './context.js';
export { resolveFromProject } from './project.js';
