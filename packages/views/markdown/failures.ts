/** The failures of a Markdown document, one entry for each cause. */
import type { TestResult } from '../../../shared/model/events.js';
import { terminalText } from '../../../shared/model/text.js';
import { Causes } from '../../reports/causes.js';
import { causeKeyOf, detached, failureText, headline } from '../../reports/describe.js';
import { fullTitleOf, titleOf } from '../names.js';
import { code, codeBlock, folded, headed, Section } from './markup.js';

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

  /** The names of alike failures may take only a part of the room. */
  markdown(heading: string, bytes: number): string {
    const [whole, brief] = [new Section(bytes * 0.75), new Section(bytes * 0.25)];
    let roomForNames = bytes * 0.2;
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
