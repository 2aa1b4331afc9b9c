/** Applies the defaults and the environment to checked options. */
import { createRequire } from 'node:module';
import path from 'node:path';
import { describeValue } from '../model/errors/describe.js';
import { cleanTags } from '../model/tags.js';
import { checkOptions } from './check.js';
import type { Normalize, Options, Settings } from './options.js';

const DEFAULT_MAX_ATTACHMENT_BYTES = 16 * 1024 * 1024;

export interface SettingsContext {
  readonly framework: string;
  readonly root: string;
  readonly shard?: number;
}

/** `-` and `false` are left as they are. */
export function resolveOutput(
  file: string | false,
  { root, shard = 1 }: Omit<SettingsContext, 'framework'>,
): string | false {
  if (file === false || file === '-') return file;
  const filled = file.replaceAll('{shard}', `${shard}`).replaceAll('{pid}', `${process.pid}`);
  return resolvePath(root, filled);
}

/** Jest's users write `<rootDir>`, which Jest fills in for its own options only. */
function resolvePath(root: string, file: string): string {
  return path.resolve(root, file.replace(/^<rootDir>[\\/]*/, ''));
}

function loadNormalize(file: string, problems: string[]): Normalize | undefined {
  try {
    const loaded = createRequire(import.meta.url)(file) as Record<string, unknown> | undefined;
    const found = [loaded, loaded?.default, loaded?.normalize].find((x) => typeof x === 'function');
    if (found) return found as Normalize;
    problems.push(`the option "normalize" names ${file}, which exports no function`);
  } catch (error) {
    const [cause] = describeValue(error).split('\n');
    problems.push(`the option "normalize" names ${file}, which did not load: ${String(cause)}`);
  }
  return undefined;
}

/** The settings are usable even if there are problems, so that the report can name them. */
export function resolveSettings(
  options: Options,
  context: SettingsContext,
  env: NodeJS.ProcessEnv = process.env,
): { settings: Settings; problems: string[] } {
  const { framework, root } = context;
  const problems: string[] = [];

  const output = (override: string | undefined, file: string | false): string | false =>
    resolveOutput(override === 'false' ? false : override || file, context);
  const outputFile = output(env.TESTWIRE_OUTPUT_FILE, options.outputFile ?? `${framework}.subunit`);
  let brytonFile = output(env.TESTWIRE_BRYTON_FILE, options.brytonFile ?? false);
  if (brytonFile && brytonFile !== '-' && brytonFile === outputFile) {
    problems.push(`the options "outputFile" and "brytonFile" both name ${brytonFile}`);
    brytonFile = false;
  }
  const report = [outputFile, brytonFile].find((file) => file && file !== '-');

  const buildId = env.TESTWIRE_BUILD_ID || undefined;
  const tags = [...(options.tags ?? []), ...(env.TESTWIRE_TAGS?.split(',') ?? [])];
  if (buildId) tags.push(`build-${buildId}`);

  const settings: Settings = {
    root,
    outputFile,
    brytonFile,
    buildId,
    tags: cleanTags(tags, { allowLane: true }),
    prefix: options.prefix?.trim() ?? '',
    brackets: options.brackets ?? 'keep',
    slug: options.slug ?? false,
    separator: options.separator || '.',
    normalize:
      typeof options.normalize === 'string'
        ? loadNormalize(resolvePath(root, options.normalize), problems)
        : options.normalize,
    ascii: options.ascii ?? false,
    attachments: options.attachments ?? 'link',
    attachmentsDir: path.join(report ? path.dirname(report) : root, 'testwire-attachments'),
    maxAttachmentBytes: options.maxAttachmentBytes ?? DEFAULT_MAX_ATTACHMENT_BYTES,
    workerTags: options.workerTags ?? outputFile !== '-',
    unexpectedPass: options.unexpectedPass ?? 'fail',
  };
  return { settings, problems };
}

/** Whether these options, or the environment, send an output to stdout. */
export function namesStdout(options: unknown): boolean {
  const { outputFile, brytonFile } = checkOptions(options).options;
  const { TESTWIRE_OUTPUT_FILE, TESTWIRE_BRYTON_FILE } = process.env;
  return [TESTWIRE_OUTPUT_FILE || outputFile, TESTWIRE_BRYTON_FILE || brytonFile].includes('-');
}
