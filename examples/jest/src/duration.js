const SECONDS = { h: 3600, m: 60, s: 1 };

/** Reads a duration such as `1h30m`, in seconds. */
function parseDuration(text) {
  if (!/^(\d+[hms])+$/.test(text)) throw new SyntaxError(`Not a duration: "${text}"`);
  const parts = [...text.matchAll(/(\d+)([hms])/g)];
  return parts.reduce((total, [, count, unit]) => total + count * SECONDS[unit], 0);
}

function formatDuration(seconds) {
  let rest = seconds;
  let text = '';
  for (const [unit, size] of Object.entries(SECONDS)) {
    if (rest >= size) text += `${Math.floor(rest / size)}${unit}`;
    rest %= size;
  }
  return text || '0s';
}

module.exports = { parseDuration, formatDuration };
