/** Puts the command's reporter in place of ours, and of the default one, in a config. */
import type { DriverContext } from '../../../shared/driver/index.js';
import { writeStderr } from '../../../shared/toolkit.js';
import type { Config, Server } from '../internals/types.js';
import { consoleText } from '../reporter/attachments.js';
import { provideReporter } from '../reporter/provider.js';

function keptReporters({ reporters }: Config, mode: DriverContext['mode']): string[] {
  // This is what Karma fills in when the project names no reporter.
  if (mode === 'list' || reporters.join() === 'progress') return [];
  return reporters.filter((name) => name !== 'subunit');
}

export function addCommandReporter(config: Config, context: DriverContext): void {
  const CommandReporter = provideReporter(() => ({
    startRun: (setup) => context.startRun(setup),
    task: context,
    prefixesSeveral: true,
  }));
  config.plugins.push({ 'reporter:testwire': CommandReporter });
  config.reporters = [...keptReporters(config, context.mode), 'testwire'];
}

/** It is reporters that print what tests log, so where ours is alone, it falls to us. */
export function echoConsole(server: Server, config: Config): void {
  if (config.reporters.length > 1 || config.browserConsoleLogOptions?.terminal === false) return;
  server.on('browser_log', (_: unknown, message: unknown, level: unknown) => {
    writeStderr(`${String(level).toUpperCase()}: ${consoleText(message)}`);
  });
}
