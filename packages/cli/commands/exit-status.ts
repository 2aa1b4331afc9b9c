export const PASSED = 0;
export const FAILED = 1;
/** Wrong usage, unreadable input, unwritable output, or a listing with load errors. */
export const COULD_NOT = 2;
