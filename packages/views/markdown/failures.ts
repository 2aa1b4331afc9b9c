/** The failures of a Markdown document, one entry for each cause. */
import type { TestResult } from '../../../shared/model/events.js';
import { terminalText } from '../../../shared/model/text.js';
import { Causes } from '../../reports/causes.js';
import { causeKeyOf, detached, failureText, headline } from '../../reports/describe.js';
import { fullTitleOf, titleOf } from '../names.js';
import { code, codeBlock, folded, headed, KIB, Section } from './markup.js';

interface FirstFailure {
  readonly name: string;
  readonly error: string;
  readonly headline: string;
  readonly id: string | undefined;
}

export function errorLine(text: string): string {
  const words = headline(terminalText(text));
  return words && code(words);
}

export class FailureEntries {
  readonly #causes = new Causes<FirstFailure>(1000);

  add(failure: TestResult, title: string): void {
    const name = (): string => code(fullTitleOf(failure, title));
    const first = (): FirstFailure => ({
      name: name(),
      error: detached(codeBlock(failureText(failure))),
      headline: errorLine(failureText(failure)),
      id: titleOf(failure) === failure.id && !failure.entry ? undefined : code(failure.id),
    });
    this.#causes.add(causeKeyOf(failure), first, name);
  }

  /** At most 800 KiB, of which the names of alike failures may take only a part. */
  markdown(heading: string): string {
    const [whole, brief] = [new Section(600 * KIB), new Section(200 * KIB)];
    let roomForNames = 150 * KIB;
    let unseen = this.#causes.leftOut;
    for (const { first, others, count } of this.#causes.all) {
      const name = count > 1 ? `${first.name} and ${count - 1} more` : first.name;
      const entry = (): string => {
        const names = others.filter((x) => (roomForNames -= Buffer.byteLength(x) + 3) > 0);
        const more = count - 1 > names.length ? [`and ${count - 1 - names.length} more`] : [];
        const list = [first.name, ...names, ...more].map((x) => `- ${x}\n`).join('');
        const id = first.id ? `Id: ${first.id}\n\n` : '';
        const alike = count > 1 ? folded(`${count} failures have this error`, list) : '';
        return `#### ${name}\n\n${first.error}\n\n${id}${alike}`;
      };
      if (!whole.offer(entry) && !brief.offer(() => `- ${name}: ${first.headline}\n`))
        unseen += count;
    }
    return headed(heading, whole.text()) + headed('More failures', brief.text(unseen));
  }
}
