/** The part of the adapter API that code in a page or a worker can bundle without the rest. */
export type { Outcome } from './model/attempt.js';
export { BoundedText } from './model/bounded-text.js';
export { startClock } from './process/clock.js';
