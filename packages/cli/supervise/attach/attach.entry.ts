/** What the preload loads in a process that starts a framework: it calls that framework's driver. */
import { createRequire } from 'node:module';
import { currentCommand, type Driver } from '../../../../shared/driver/context.js';
import { UsageError } from '../../../../shared/model/usage-error.js';

export function attach(framework: string, file: string, ownsProcess: boolean): void {
  const context = currentCommand();
  if (!context) return;
  if (ownsProcess) {
    context.ownsProcess = true;
    context.hide();
  }
  // A framework that is not as its driver expects has to run all the same.
  const giveUp = (error: unknown): void => {
    if (error instanceof UsageError) context.refuse(error.message);
    context.standAside(framework, `its driver failed with ${String(error).split('\n', 1).join()}.`);
  };
  try {
    const driver = createRequire(import.meta.url)(`./${framework}-driver.mjs`) as {
      default: Driver;
    };
    void driver.default(context, file)?.catch(giveUp);
  } catch (error) {
    giveUp(error);
  }
}
