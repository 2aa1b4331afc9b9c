// esbuild names the files that entry points share by a hash. This names them by what they hold.
import path from 'node:path';

const CHUNK = /\w+\.chunk\.js/g;
const BARE_IMPORT = /^import "\.\/(\w+\.chunk\.js)";\n/gm;

/** `packages/jest/reporter/errors.ts` gives `jest`, `reporter` and `errors`. */
function wordsOf(source) {
  return source
    .replace(/^packages\/|(\.\w+)+$/g, '')
    .replace(/^shared\//, 'core/')
    .split('/');
}

/** Best first: the deepest folder or file that makes up most of a chunk, then its largest file. */
function namesFor({ inputs, entryPoint }) {
  // What a package alone uses of the core lies with that package.
  const own = Object.entries(inputs).filter(([source]) => source.startsWith('packages/'));
  const sources = (own.length > 0 ? own : Object.entries(inputs))
    .map(([source, { bytesInOutput }]) => ({ words: wordsOf(source), size: bytesInOutput }))
    .sort((a, b) => b.size - a.size);
  const sizeUnder = (start) =>
    sources
      .filter(({ words }) => start.every((word, at) => words[at] === word))
      .reduce((sum, { size }) => sum + size, 0);
  const holdsMost = (start) => sizeUnder(start) >= 0.6 * sizeUnder([]);
  const [home] = sources
    .flatMap(({ words }) => words.map((_, at) => words.slice(0, at + 1)))
    .filter(holdsMost)
    .sort((a, b) => b.length - a.length);
  const names = [
    ...(entryPoint ? [wordsOf(entryPoint)] : []),
    ...(home ? [home, [...home, 'common']] : []),
    ...sources.map(({ words }) => words),
  ];
  return names.map((words) => `${words.join('-')}.js`);
}

/** Returns each file's name and text. `others` are the names, without `.js`, of other builds. */
export function withNamedChunks({ metafile, outputFiles }, others) {
  const texts = new Map(outputFiles.map((file) => [path.basename(file.path), file.text]));
  const taken = new Set([...texts.keys(), ...others.map((name) => `${name}.js`)]);
  const chunks = Object.entries(metafile.outputs)
    .map(([file, output]) => ({ ...output, file: path.basename(file) }))
    .filter(({ file }) => file.endsWith('.chunk.js'))
    .sort((a, b) => b.bytes - a.bytes);

  const names = new Map();
  // Modules that only pass exports on leave a chunk with nothing in it.
  const empty = new Set(chunks.filter(({ bytes }) => bytes === 0).map(({ file }) => file));
  for (const chunk of chunks.filter(({ file }) => !empty.has(file))) {
    const name = namesFor(chunk).find((candidate) => !taken.has(candidate));
    if (!name) throw new Error(`No name is left for ${Object.keys(chunk.inputs).join(', ')}`);
    taken.add(name);
    names.set(chunk.file, name);
  }
  const renamed = (text) =>
    text
      .replace(BARE_IMPORT, (line, file) => (empty.has(file) ? '' : line))
      .replace(CHUNK, (file) => names.get(file) ?? file);
  return [...texts]
    .filter(([file]) => !empty.has(file))
    .map(([file, text]) => [renamed(file), renamed(text)]);
}
