/** What the preload loads in a process that starts a framework: it calls that framework's driver. */
import { createRequire } from 'node:module';
import { currentCommand, type Driver } from '../../../../shared/driver/context.js';

export function attach(framework: string, file: string, ownsProcess: boolean): void {
  const context = currentCommand();
  if (!context) return;
  if (ownsProcess) {
    context.ownsProcess = true;
    context.hide();
  }
  const driver = createRequire(import.meta.url)(`./${framework}-driver.js`) as { default: Driver };
  try {
    void driver.default(context, file)?.catch(context.refuseMisuse);
  } catch (error) {
    context.refuseMisuse(error);
  }
}
