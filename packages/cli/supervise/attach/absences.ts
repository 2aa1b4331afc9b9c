/** Finds the frameworks and the test scripts that ran below the command, and never reported. */
import type { Message, Sender } from '../../../../shared/driver/messages.js';
import { relativeFile } from '../../../../shared/process/paths.js';
import { isWithin } from '../../../../shared/process/repository.js';

const ADVICE =
  'Its tests, if it has any, are not in the report, and ran whatever was listed or selected.';
const ADVICE_IF_COLLECTING = 'Its tests are in the report only if --collect finds their files.';

function nameOf(folder: string): string {
  return relativeFile(process.cwd(), folder) || 'this folder';
}

export class Absences {
  readonly #heard: Sender[] = [];
  readonly #scripts: { readonly name: string; readonly directory: string }[] = [];
  readonly #frameworks: { readonly sender: Sender; readonly reason: string }[] = [];

  /** Returns false for a message that belongs to a run. */
  hear(message: Message, sender: Sender): boolean {
    if (message.type === 'script') this.#scripts.push(message);
    else if (message.type === 'unattached') this.#frameworks.push({ ...message, sender });
    else if (message.type === 'opened') this.#heard.push(sender);
    return message.type === 'script' || message.type === 'unattached';
  }

  /** One sentence for each. A script that only starts those of other packages is not named. */
  describe({ collects = false } = {}): string[] {
    const frameworks = this.#frameworks.filter(
      ({ sender }) => !this.#heard.some(({ pid }) => pid === sender.pid),
    );
    const known = [...this.#heard, ...frameworks.map(({ sender }) => sender)];
    const folders = known.flatMap(({ directory, packageFile = directory }) => [
      directory,
      packageFile,
    ]);
    const silent = this.#scripts.filter((x) => !folders.some((y) => isWithin(x.directory, y)));
    const innermost = silent.filter(
      (x) => !silent.some((y) => y.directory !== x.directory && isWithin(x.directory, y.directory)),
    );
    const sentences = [
      ...frameworks.map(
        ({ sender, reason }) => `Could not attach in ${nameOf(sender.directory)}: ${reason}`,
      ),
      ...innermost.map(
        ({ name, directory }) =>
          `The script "${name}" in ${nameOf(directory)} started no framework that testwire could attach to.`,
      ),
    ];
    return [...new Set(sentences)].map(
      (sentence) => `${sentence} ${collects ? ADVICE_IF_COLLECTING : ADVICE}`,
    );
  }
}
