/** What the preload loads in a task runner's own process, before its script runs. */
export { prepareThisProcess } from './index.js';
