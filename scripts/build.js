// Bundles the source into the flat folder dist/: few files load faster, and take less room.
// The name of a source file in packages/<package>/ says whether it is built, and as what:
//
//   index.ts            <package>.js          an entry point of the npm package
//   driver.ts           <package>-driver.mjs  how the command attaches to a framework
//   <name>.entry.ts     <package>-<name>.js   a module that is loaded by its path
//   <name>.commonjs.ts  <package>-<name>.cjs  the same, standing alone, for loaders without ESM
//   <name>.browser.ts   <package>-<name>.js   a classic script, beside any CSS that it imports
//
// Nothing is minified, so a frame of ours in a user's stack trace leads to code that can be read.
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { build, transform } from 'esbuild';
import { withNamedChunks } from './chunk-names.js';

process.chdir(path.dirname(import.meta.dirname));
const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const sources = readdirSync('packages', { recursive: true }).map((x) => x.replaceAll('\\', '/'));

function entries(pattern) {
  return sources.flatMap((file) => {
    const [, ...names] = pattern.exec(file) ?? [];
    return names.length > 0 ? [{ in: `packages/${file}`, out: names.join('-') }] : [];
  });
}

const suffixed = (suffix) => entries(new RegExp(`^(\\w+)/(?:.*/)?([\\w-]+)\\.${suffix}\\.ts$`));
const common = { bundle: true, outdir: 'dist', logLevel: 'warning' };
const forNode = { ...common, platform: 'node', target: 'node20.19', packages: 'external' };
const asModules = { ...forNode, format: 'esm' };

/** The libraries that are built in, each as a file of its own, so the package depends on nothing. */
const LIBRARIES = {
  commander: {
    source: 'esm.mjs',
    licence: 'LICENSE',
    prelude: `import { createRequire } from 'node:module';
const require = createRequire(import.meta.url);`,
  },
  sax: { source: 'src/parser.ts', licence: 'LICENSE.md' },
};

const librariesBeside = {
  name: 'libraries',
  setup: ({ onResolve }) =>
    onResolve({ filter: new RegExp(`^(${Object.keys(LIBRARIES).join('|')})$`) }, (library) => ({
      path: `./${library.path}.js`,
      external: true,
    })),
};

/** Its comments would double its size. Compacting drops them, and then it is laid out again. */
async function buildLibrary([name, { source, licence, prelude = '' }]) {
  const folder = `./node_modules/${name}`;
  const { outputFiles } = await build({
    ...asModules,
    entryPoints: [`${folder}/${source}`],
    minifyWhitespace: true,
    write: false,
  });
  const { code } = await transform(outputFiles[0].text);
  const { version } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
  const notice = `/* ${name} ${version}\n\n${readFileSync(`${folder}/${licence}`, 'utf8')}*/`;
  writeFileSync(`dist/${name}.js`, `${notice}\n${prelude}\n${code}`);
}

/** Older versions of Yarn Plug'n'Play let nobody `require` an ES module whose name ends in `.js`. */
const REQUIRED_BY_PRELOAD = /^(\w+-driver|cli-attach|cli-task-runner-process)\.js$/;

async function buildModules() {
  const built = await build({
    ...asModules,
    splitting: true,
    metafile: true,
    write: false,
    // The extension marks the files whose names the bundler made up.
    chunkNames: '[hash].chunk',
    inject: ['scripts/core-chunk.js'],
    plugins: [librariesBeside],
    entryPoints: [
      { in: 'shared/index.ts', out: 'index' },
      ...entries(/^(\w+)\/index\.ts$/),
      ...entries(/^(\w+)\/(driver)\.ts$/),
      ...suffixed('entry'),
    ],
  });
  const taken = [...Object.keys(LIBRARIES), ...Object.keys(standalone)];
  const others = [...suffixed('browser'), ...suffixed('commonjs')].map(({ out }) => out);
  for (const [name, text] of withNamedChunks(built, [...taken, ...others])) {
    writeFileSync(`dist/${name.replace(REQUIRED_BY_PRELOAD, '$1.mjs')}`, text);
  }
}

/** These have no use for the core. */
const standalone = { subunit: 'shared/subunit/index.ts', 'cli-bin': 'packages/cli/bin.ts' };

rmSync('dist', { recursive: true, force: true });
mkdirSync('dist');
await Promise.all([
  buildModules(),
  build({ ...asModules, entryPoints: standalone }),
  ...Object.entries(LIBRARIES).map(buildLibrary),
  build({ ...forNode, outExtension: { '.js': '.cjs' }, entryPoints: suffixed('commonjs') }),
  build({ ...common, target: 'es2020', entryPoints: suffixed('browser') }),
]);
chmodSync(manifest.bin.testwire, 0o755);

// Most of the build's time goes here, and only the packed package needs it.
if (!process.argv.includes('--no-types')) {
  const { writeDeclarations } = await import('./declarations.js');
  writeDeclarations(Object.values(manifest.exports).flatMap(({ types }) => types ?? []));
}
