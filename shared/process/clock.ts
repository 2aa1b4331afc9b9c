// Taken at load, before a test can install fake timers.
const wallClock = Date.now;
const monotonicClock = performance.now.bind(performance);

/** A clock in milliseconds since 1970, finer than `Date.now`, that never runs backwards. */
export function startClock(): () => number {
  const origin = wallClock() - monotonicClock();
  return () => origin + monotonicClock();
}
