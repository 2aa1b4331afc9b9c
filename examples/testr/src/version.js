export function parse(text) {
  if (!/^\d+\.\d+\.\d+$/.test(text)) throw new SyntaxError(`"${text}" is not a version`);
  return text.split('.').map(Number);
}

export function compare(a, b) {
  const other = parse(b);
  return Math.sign(parse(a).reduce((order, part, index) => order || part - other[index], 0));
}
