import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

function emitAll() {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, process.cwd());
  const program = ts.createProgram(fileNames, {
    ...options,
    noEmit: false,
    noCheck: true,
    declaration: true,
    emitDeclarationOnly: true,
    stripInternal: true,
    outDir: path.resolve('dist/types'),
  });
  const declarations = new Map();
  program.emit(undefined, (file, text) => declarations.set(path.resolve(file), text));
  return declarations;
}

/** Writes these declaration files and those that they import, and no others. */
export function writeDeclarations(entryPoints) {
  const declarations = emitAll();
  const pending = entryPoints.map((file) => path.resolve(file));
  for (const file of pending) {
    const text = declarations.get(file);
    if (text === undefined || existsSync(file)) continue;
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, text);
    for (const { fileName } of ts.preProcessFile(text).importedFiles) {
      pending.push(path.resolve(path.dirname(file), fileName.replace(/\.js$/, '.d.ts')));
    }
  }
}
