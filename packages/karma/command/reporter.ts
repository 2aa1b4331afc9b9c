/** Puts the command's reporter in place of ours in a config. */
import type { CommandContext } from '../../../shared/driver/index.js';
import { namesOurReporter, writeStderr } from '../../../shared/toolkit.js';
import type { Config, Server } from '../internals/types.js';
import { consoleText } from '../reporter/attachments.js';
import { provideReporter } from '../reporter/provider.js';
import { isOfAngular } from '../reporter/selection.js';

const NAME = 'testwire';
const KEY = `reporter:${NAME}`;

/** The configs whose own `reporters` had ours. */
const namingOurs = new WeakSet<Config>();

/** The plugin does nothing until `chooseReporters` names it. */
export function addCommandPlugin(config: Config, context: CommandContext): Config {
  const reporter = provideReporter(() => ({
    startRun: (setup) =>
      context.startRun({ ...setup, soleReporter: false }, namingOurs.has(config)),
    task: context.takeOver('karma'),
    prefixesSeveral: context.isDirect,
  }));
  config.plugins.push({ [KEY]: reporter });
  return config;
}

/** karma-subunit-reporter has the same name as ours, but is a class. */
function isOurPlugin(plugin: unknown): boolean {
  const provider = (Object(plugin) as Record<string, unknown[] | undefined>)['reporter:subunit'];
  return namesOurReporter(plugin, 'karma') || provider?.[0] === 'factory';
}

function keptReporters({ reporters, plugins }: Config, context: CommandContext): readonly string[] {
  const { isDirect } = context;
  // Angular's builder needs its own, even in a listing.
  if (context.takeOver('karma').mode === 'list') return reporters.filter(isOfAngular);
  // This is what Karma fills in when the project names no reporter.
  if (isDirect && reporters.join() === 'progress') return [];
  const isReplaced = isDirect || plugins.some(isOurPlugin);
  return reporters.filter((name) => name !== NAME && !(isReplaced && name === 'subunit'));
}

/** Returns false for a config that has lost our plugin since it was read. */
export function chooseReporters(config: Config, context: CommandContext): boolean {
  if (!config.plugins.some((plugin) => KEY in Object(plugin))) {
    context.standAside('karma', "a program has replaced the plugins of Karma's config.");
    return false;
  }
  if (config.reporters.includes('subunit') && config.plugins.some(isOurPlugin))
    namingOurs.add(config);
  const kept = keptReporters(config, context);
  // One of Angular's turns the scripts before it into modules, and ours has to be among them.
  const at = kept.findIndex((name) => name.startsWith('angular-'));
  config.reporters = kept.toSpliced(at < 0 ? kept.length : at, 0, NAME);
  return true;
}

/** It is reporters that print what tests log, so where ours is alone, it falls to us. */
export function echoConsole(server: Server, config: Config, context: CommandContext): void {
  if (context.takeOver('karma').mode === 'list' || config.reporters.length > 1) return;
  if (config.browserConsoleLogOptions?.terminal === false) return;
  server.on('browser_log', (_: unknown, message: unknown, level: unknown) => {
    writeStderr(`${String(level).toUpperCase()}: ${consoleText(message)}`);
  });
}
