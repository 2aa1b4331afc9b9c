// Compiles the source into dist/. The package is kept small: JavaScript loses its comments, and
// only the declarations that an entry point reaches are written.
import { chmodSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

const root = path.dirname(import.meta.dirname);
const outDir = path.join(root, 'dist');
const manifest = JSON.parse(readFileSync(path.join(root, 'package.json'), 'utf8'));

const { config } = ts.readConfigFile(path.join(root, 'tsconfig.json'), ts.sys.readFile);
const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, root);

function emit(overrides) {
  const files = new Map();
  const emitOptions = { ...options, noEmit: false, noCheck: true, outDir, ...overrides };
  ts.createProgram(fileNames, emitOptions).emit(undefined, (file, text) => {
    files.set(path.resolve(file), text);
  });
  return files;
}

function write(file, text) {
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, text);
}

function writeDeclarations(script, declarations) {
  const file = script.replace(/\.js$/, '.d.ts');
  const text = declarations.get(file);
  if (text === undefined || existsSync(file)) return;
  write(file, text);
  for (const { fileName } of ts.preProcessFile(text).importedFiles) {
    writeDeclarations(path.resolve(path.dirname(file), fileName), declarations);
  }
}

const scripts = emit({ removeComments: true, noResolve: true, noLib: true, types: [] });
const declarations = emit({ declaration: true, emitDeclarationOnly: true, stripInternal: true });

rmSync(outDir, { recursive: true, force: true });
for (const [file, text] of scripts) write(file, text);
for (const entry of Object.values(manifest.exports)) {
  writeDeclarations(path.join(root, entry), declarations);
}
chmodSync(path.join(root, manifest.bin.testwire), 0o755);
