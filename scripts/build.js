// Bundles the source into the flat folder dist/: few files load faster, and take less room.
// The name of a source file in packages/<package>/ says whether it is built, and as what:
//
//   index.ts            <package>.js          an entry point of the npm package
//   driver.ts           <package>-driver.js   what `testwire <package>` runs
//   <name>.entry.ts     <package>-<name>.js   a module that is loaded by its path
//   <name>.commonjs.ts  <package>-<name>.cjs  the same, standing alone, for loaders without ESM
//   <name>.browser.ts   <package>-<name>.js   a classic script, beside any CSS that it imports
import { chmodSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';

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
// Names stay, so that a stack says something. Lines stay short, since a crash prints one.
const compact = { minifyWhitespace: true, minifySyntax: true, lineLimit: 200 };
const forNode = {
  ...common,
  ...compact,
  platform: 'node',
  target: 'node20.19',
  packages: 'external',
};
const asModules = { ...forNode, format: 'esm' };

/** The command's one library is built in: that takes a fifth of its room, and loads faster. */
const commanderBeside = {
  name: 'commander',
  setup: ({ onResolve }) =>
    onResolve({ filter: /^commander$/ }, () => ({ path: './commander.js', external: true })),
};
const commanderHeader = `/* ${readFileSync('node_modules/commander/LICENSE', 'utf8')}*/
import { createRequire } from 'node:module';
const require = createRequire(import.meta.url);`;

rmSync('dist', { recursive: true, force: true });
await Promise.all([
  build({
    ...asModules,
    splitting: true,
    inject: ['scripts/core-chunk.js'],
    plugins: [commanderBeside],
    entryPoints: [
      { in: 'shared/index.ts', out: 'index' },
      ...entries(/^(\w+)\/index\.ts$/),
      ...entries(/^(\w+)\/(driver)\.ts$/),
      ...suffixed('entry'),
    ],
  }),
  // These two have no use for the core.
  build({
    ...asModules,
    entryPoints: { subunit: 'shared/subunit/index.ts', 'cli-bin': 'packages/cli/bin.ts' },
  }),
  build({
    ...asModules,
    minify: true,
    banner: { js: commanderHeader },
    entryPoints: { commander: './node_modules/commander/esm.mjs' },
  }),
  build({ ...forNode, outExtension: { '.js': '.cjs' }, entryPoints: suffixed('commonjs') }),
  build({ ...common, target: 'es2020', minify: true, entryPoints: suffixed('browser') }),
]);
chmodSync(manifest.bin.testwire, 0o755);

// Most of the build's time goes here, and only the packed package needs it.
if (!process.argv.includes('--no-types')) {
  const { writeDeclarations } = await import('./declarations.js');
  writeDeclarations(Object.values(manifest.exports).flatMap(({ types }) => types ?? []));
}
