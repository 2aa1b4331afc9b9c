/** In a table of tests, a misspelt key would switch its check off without a word. */
export function checkKeys(what, object, known) {
  const unknown = Object.keys(object).find((key) => !known.includes(key));
  if (unknown === undefined) return;
  throw new Error(`Unknown key "${unknown}" in ${what}. There are: ${known.join(', ')}`);
}
