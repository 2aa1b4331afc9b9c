/** A CI service hides secrets in its log, but not in the reports that a job uploads. */
import type { Attachment, RunEvent, TestResult } from '../../model/events.js';
import { warnOnce } from '../files.js';
import { HIDDEN, secretsInEnvironment, withoutSecrets } from './command-line.js';

export const ADD_MASK = 'add-mask';
const MASK_COMMAND = /(?:^[ \t]*::add-mask::|##\[add-mask\])(.*)/gm;
/** A value such as `true` or `test` is hidden in the command line, but not in every text. */
const SHORTEST_GUESS = 6;
const TEXT_TYPE = /^text\/|json|xml|yaml/;
const IN_AN_ID =
  "a test's title holds a secret. Ids are never changed, so the reports hold that secret too.";

/** As GitHub's runner does, this takes each line for a secret, and the usual encodings of it. */
function spellingsOf(secret: string): string[] {
  const lines = secret.toWellFormed().split(/[\r\n]+/);
  return lines
    .map((line) => line.trim())
    .filter((line) => /[^*]/.test(line))
    .flatMap((line) => [
      line,
      JSON.stringify(line).slice(1, -1),
      encodeURIComponent(line),
      Buffer.from(line).toString('base64'),
    ]);
}

export class Secrets {
  readonly #values = new Set<string>();
  #pattern: RegExp | undefined;

  add(secret: string): void {
    for (const spelling of spellingsOf(secret)) this.#values.add(spelling);
    this.#pattern = undefined;
  }

  /** Takes whole lines that something printed, and learns what they give to `::add-mask::`. */
  overhear(text: string): void {
    if (!text.includes(ADD_MASK)) return;
    for (const [, value = ''] of text.matchAll(MASK_COMMAND)) {
      this.add(value.replace(/%(0A|0D|25)/g, decodeURIComponent));
      this.add(value);
    }
  }

  hide(text: string): string {
    if (this.#values.size === 0) return text;
    const longestFirst = (): string[] => [...this.#values].sort((a, b) => b.length - a.length);
    this.#pattern ??= new RegExp(longestFirst().map(asPattern).join('|'), 'g');
    return text.replace(this.#pattern, HIDDEN);
  }

  /** Learns from what the tests printed, too. While no secret is known, it changes nothing. */
  hideInEvents<Events extends readonly RunEvent[]>(events: Events): Events | RunEvent[] {
    for (const { type, test } of events) {
      if (type === 'finished' || type === 'drafted') this.#overhearTest(test);
    }
    if (this.#values.size === 0) return events;
    return events.map((event) => {
      if (event.type === 'note') return { ...event, text: this.hide(event.text) };
      if (event.type !== 'finished' && event.type !== 'drafted') return event;
      const test = this.hideInResult(event.test);
      return test === event.test ? event : { ...event, test };
    });
  }

  hideInResult(result: TestResult): TestResult {
    if (this.#values.size === 0) return result;
    if (this.hide(result.id) !== result.id) warnOnce(IN_AN_ID);
    const { attachments, errors, verdict } = result;
    if (attachments.length === 0 && !verdict) return result;
    return {
      ...result,
      attachments: attachments.map((attachment) => this.#hideInAttachment(attachment)),
      errors: errors?.map((error) => ({
        ...error,
        message: this.hide(error.message),
        text: this.hide(error.text),
      })),
      verdict: verdict && (this.#hideInJson(verdict) as typeof verdict),
    };
  }

  #overhearTest({ attachments }: TestResult): void {
    for (const attachment of attachments) if ('text' in attachment) this.overhear(attachment.text);
  }

  #hideInAttachment(attachment: Attachment): Attachment {
    if ('text' in attachment) return { ...attachment, text: this.hide(attachment.text) };
    if (!TEXT_TYPE.test(attachment.mimeType)) return attachment;
    const text = new TextDecoder().decode(attachment.bytes);
    const hidden = this.hide(text);
    return hidden === text ? attachment : { ...attachment, bytes: Buffer.from(hidden) };
  }

  #hideInJson(value: unknown): unknown {
    if (typeof value === 'string') return this.hide(value);
    if (Array.isArray(value)) return value.map((item) => this.#hideInJson(item));
    if (typeof value !== 'object' || value === null) return value;
    return Object.fromEntries(Object.entries(value).map(([key, x]) => [key, this.#hideInJson(x)]));
  }
}

function asPattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

let ofProcess: Secrets | undefined;

/** Those of this process: from its command line, on CI from its variables, and all it overhears. */
export function processSecrets(): Secrets {
  if (ofProcess) return ofProcess;
  ofProcess = new Secrets();
  const guesses = [
    ...withoutSecrets(process.argv.slice(2)).secrets,
    ...(process.env.CI ? secretsInEnvironment(process.env) : []),
  ];
  for (const guess of guesses) if (guess.length >= SHORTEST_GUESS) ofProcess.add(guess);
  return ofProcess;
}
