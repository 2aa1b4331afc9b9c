/** What the reporter and the driver know of each other. A config may load another copy of either. */

/** The key of a reporter's options, by which the driver also knows a subclass. */
export const OPTIONS = Symbol.for('testwire.playwright.options');

const DRIVEN = Symbol.for('testwire.playwright.driven');

/** The driver adds a reporter of its own, so the configured one has nothing to do. */
export function markDriven(): void {
  Object.defineProperty(globalThis, DRIVEN, { value: true });
}

export function isDriven(): boolean {
  return DRIVEN in globalThis;
}
