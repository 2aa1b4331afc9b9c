/** Leads a frame of a browser's stack back to the file that the project's author wrote. */
import { existsSync } from 'node:fs';
import type { SourceMap, SourceMapping } from 'node:module';
import path from 'node:path';
import { readSmallFile } from '../../../shared/toolkit.js';
import type { Config, FormatError, ServedFile, Server } from '../internals/types.js';
import { MAX_SCRIPT_BYTES, sourceMapOf } from './source-maps.js';

interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

interface Script {
  readonly map: SourceMap | undefined;
  /** A preprocessor has changed it, so its lines are not those on disk. */
  readonly hasLine: (line: number) => boolean;
}

export interface Frame {
  readonly text: string;
  readonly inProject?: boolean;
}

/** Chromium writes `at name (file:1:2)` or `at file:1:2`, and the others `name@file:1:2`. */
const FRAME = /^\s*(?:at (?:(.*?) \()?|([^@]*)@)(.+):(\d+):(\d+)\)?$/;
/** What Karma adds to a position that it has mapped. */
const GENERATED = / <- .*?(?=\)?$)/;
/** With the `?`, it is a module that webpack has rewritten and evaluates without a map. */
const WEBPACK_SOURCE = /webpack:\/+([^?]*)$/;

export class Frames {
  readonly #basePath: string;
  readonly #formatError: FormatError;
  readonly #scripts = new Map<string, Script>();
  #served: readonly ServedFile[] = [];

  constructor({ basePath }: Config, server: Server, formatError: FormatError) {
    this.#basePath = basePath;
    this.#formatError = formatError;
    server.on('file_list_modified', ({ served }: { served: readonly ServedFile[] }) => {
      this.#served = served;
      this.#scripts.clear();
    });
  }

  trace(original: string): Frame {
    const formatted = this.#formatError(original).trimEnd();
    const [, chromiumName, otherName, file, line, column] =
      FRAME.exec(formatted.replace(GENERATED, '')) ?? [];
    if (file === undefined) return { text: formatted };

    const given = { file, line: Number(line), column: Number(column) };
    const script = GENERATED.test(formatted) ? undefined : this.#script(file);
    const mapped = script?.map && this.#map(script.map, given);
    const position = mapped ?? { ...given, file: this.#find(file) ?? '' };
    if (!position.file) return { text: formatted };
    // The note also keeps the wrong lines from being shown as the failing code.
    if (!mapped && script?.hasLine(given.line) === false) {
      return { text: `${formatted} (after preprocessing)` };
    }
    const name = chromiumName ?? otherName;
    const where = `${position.file}:${position.line}:${position.column}`;
    return {
      text: `    at ${name ? `${name} (${where})` : where}`,
      inProject: !/[\\/]node_modules[\\/]/.test(position.file),
    };
  }

  #map(map: SourceMap, { file, line, column }: Position): Position | undefined {
    const entry = map.findEntry(line - 1, column - 1) as Partial<SourceMapping>;
    const { originalSource, originalLine = 0, originalColumn = 0 } = entry;
    if (!originalSource || entry.generatedLine !== line - 1) return undefined;
    const source = this.#find(originalSource, path.dirname(path.resolve(this.#basePath, file)));
    return source
      ? { file: source, line: originalLine + 1, column: originalColumn + 1 }
      : undefined;
  }

  /** Under Angular, `basePath` is a build folder, and sources are named from the working directory. */
  #find(name: string, beside = this.#basePath): string | undefined {
    const inWebpack = WEBPACK_SOURCE.exec(name)?.[1];
    // webpack may put the package's name first.
    const names = inWebpack ? [inWebpack, inWebpack.replace(/^(@[^/]+\/)?[^/]+\//, '')] : [name];
    return names
      .flatMap((x) => [beside, this.#basePath, ''].map((folder) => path.resolve(folder, x)))
      .find((file) => existsSync(file));
  }

  /** Only what Karma serves is read: a stack is text that a page made. */
  #script(name: string): Script | undefined {
    const file = path.resolve(this.#basePath, name);
    const known = this.#scripts.get(file);
    if (known) return known;
    const served = this.#served.find((x) => path.resolve(x.path) === file);
    if (!served) return undefined;
    const onDisk = readSmallFile(file, MAX_SCRIPT_BYTES) ?? '';
    const code = typeof served.content === 'string' ? served.content : onDisk;
    const lineOf = (text: string, line: number): unknown => text.split('\n', line)[line - 1];
    const script = {
      map: sourceMapOf(file, code),
      hasLine: (line: number) => code === onDisk || lineOf(code, line) === lineOf(onDisk, line),
    };
    this.#scripts.set(file, script);
    return script;
  }
}
