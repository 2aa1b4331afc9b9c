/** The key of a reporter's options, by which the driver also knows a subclass from another copy. */
export const OPTIONS = Symbol.for('testwire.playwright.options');
