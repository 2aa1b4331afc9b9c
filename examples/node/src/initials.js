/** Turns "hard disk" into "HD". */
export function initials(name) {
  const words = name.split(/[\s-]+/).filter(Boolean);
  return words.map(([letter]) => letter.toUpperCase()).join('');
}
