/** `testwire playwright`. */
import { resolveFromProject, type DriverContext } from '../../shared/driver/index.js';
import { launchPlaywright } from './command/launch.js';
import { Installation } from './internals/installation.js';

export default function drive(context: DriverContext): Promise<void> {
  const playwright = new Installation(process.cwd());
  // This throws, and says what to install.
  if (!playwright.version) resolveFromProject('@playwright/test');
  return launchPlaywright({ ...context, playwright, script: playwright.script });
}
