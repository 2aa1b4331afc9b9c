// An ESLint rule that holds every import to the layout in docs/architecture.md.
import path from 'node:path';

const ROOT = path.dirname(import.meta.dirname);
const ADAPTERS = ['vitest', 'jest', 'mocha', 'karma', 'playwright'];

const MODEL = ['shared/model/', 'shared/model/errors/'];
const CODECS = ['shared/subunit/', 'shared/bryton/'];
const BASICS = [...MODEL, 'shared/options/', 'shared/process/'];
const RUN = ['shared/run/', 'shared/run/ids/', 'shared/run/attachments/', 'shared/run/split/'];
const CORE = [...BASICS, ...CODECS, ...RUN, 'shared/sinks/', 'shared/driver/'];
const ADAPTER_API = ['shared/index.ts', 'shared/toolkit.ts', 'shared/portable.ts'];
const APIS = [...ADAPTER_API, 'shared/driver/index.ts'];

function adapter(name) {
  const folders = ['', 'internals/', 'reporter/', 'command/', 'worker/', 'page/'];
  const [base, internals, reporter, command, worker, page] = folders.map(
    (folder) => `packages/${name}/${folder}`,
  );
  return {
    [base]: APIS,
    [internals]: [...APIS, base],
    [reporter]: [...APIS, base, internals],
    [command]: [...APIS, base, internals, reporter],
    [worker]: [...ADAPTER_API, base, internals, reporter],
    [page]: ['shared/portable.ts', base],
    [`${base}index.ts`]: [...APIS, base, internals, reporter],
    [`${base}driver.ts`]: [...APIS, base, internals, reporter, command],
  };
}

/** Each layer stands on the core, and on the layers before it. */
function layers(...names) {
  const all = names.map((name) => `packages/${name}`);
  return Object.fromEntries(all.map((x, index) => [x, [...CORE, ...all.slice(0, index)]]));
}

/** What each folder or file may import besides itself. A file counts under its longest match. */
const STANDS_ON = {
  'shared/model/': [],
  'shared/model/errors/': MODEL,
  'shared/subunit/': MODEL,
  'shared/bryton/': MODEL,
  'shared/options/': MODEL,
  'shared/process/': MODEL,
  'shared/sinks/': [...BASICS, ...CODECS],
  'shared/run/ids/': BASICS,
  'shared/run/split/': BASICS,
  'shared/run/attachments/': BASICS,
  'shared/run/': [...BASICS, ...RUN],
  'shared/driver/': [...BASICS, ...RUN, 'shared/sinks/'],
  'shared/': CORE,
  ...Object.assign({}, ...ADAPTERS.map(adapter)),
  'packages/node/': APIS,
  'packages/bryton/': CORE,
  ...layers(
    'reports/',
    'reports/read/',
    'reports/settle/',
    'reports/index.ts',
    'views/',
    'views/formats.ts',
    'page/',
    'page/details/',
    'page/timeline/',
    'page/script.browser.ts',
    'cli/supervise/',
    'cli/commands/',
    'cli/',
  ),
};

const longestFirst = Object.keys(STANDS_ON).sort((a, b) => b.length - a.length);
const layerOf = (file) => longestFirst.find((layer) => file.startsWith(layer));
const fromRoot = (file) => path.relative(ROOT, file).replaceAll(path.sep, '/');

export default {
  meta: {
    type: 'problem',
    messages: { against: '{{layer}} may not import {{target}}. See docs/architecture.md.' },
  },
  create(context) {
    const layer = layerOf(fromRoot(context.filename));
    const check = ({ source }) => {
      if (!source?.value?.startsWith('.')) return;
      const file = path.resolve(path.dirname(context.filename), source.value);
      const target = fromRoot(file).replace(/\.js$/, '.ts');
      const allowed = layer ? [layer, ...STANDS_ON[layer]] : [];
      if (allowed.includes(target) || allowed.includes(layerOf(target))) return;
      const data = { layer: layer ?? 'A folder outside the layout', target };
      context.report({ node: source, messageId: 'against', data });
    };
    return {
      'ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration': check,
    };
  },
};
