import { createRequire } from 'node:module';
import { adoptCommandLine } from '../../../shared/driver/index.js';
import { UsageError } from '../../../shared/toolkit.js';
import { karmaVersion } from './modules.js';

export interface Arguments {
  readonly configFile?: string;
}

/** Reads the arguments of `karma start` as Karma does. `main` is the path of its entry point. */
export function parseArguments(main: string, args: readonly string[]): Arguments {
  const require = createRequire(main);
  // Karma reads them from `process.argv`, and so do many configs.
  adoptCommandLine(
    require.resolve('../bin/karma'),
    args[0] === 'start' ? args : ['start', ...args],
  );
  const cli = require('./cli') as { process?: () => Arguments };
  if (cli.process) return cli.process();
  throw new UsageError(`Karma ${karmaVersion()} lacks cli.process, which this command needs.`);
}
