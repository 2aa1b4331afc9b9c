/** What the reading commands take of one JSON document. */

/** Levels of objects and arrays. Reading recurses, and this is what keeps it safe. */
export const MAX_JSON_DEPTH = 500;
/** Counted by their commas. Beyond this, parsing could exhaust the heap. */
export const MAX_JSON_VALUES = 10_000_000;
