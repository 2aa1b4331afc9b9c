/**
 * How a process reports to the run command above it: in lines of JSON, in a file of its own in the
 * command's folder. A file is there on every platform and at any depth, outlives its writer, and is
 * no business of a network guard.
 */
import path from 'node:path';
import type { RunEvent, TestResult } from '../model/events.js';
import { create, writeContent } from '../process/files.js';
import type { UnknownIds } from '../run/ids/selection.js';

/** Goes up whenever a request or a message changes its meaning. Release 0.2.0 had no number. */
export const PROTOCOL = 2;

export const GREETING_FILE = 'command.json';
export const REQUEST_FILE = 'request.json';
export const MESSAGES_EXTENSION = '.jsonl';

/** What the command says of itself, in `GREETING_FILE`. */
export interface Greeting {
  readonly protocol: number;
  readonly isDirect: boolean;
  readonly attaches: boolean;
}

/** The first line of each file of messages. */
export interface Sender {
  readonly protocol: number;
  readonly pid: number;
  readonly directory: string;
  /** The `package.json` whose script has started the process. */
  readonly packageFile?: string;
}

export function otherVersion(directory: string): string {
  return (
    `the testwire reporter in ${directory} and the testwire command are of versions that cannot ` +
    'work together. Install the same version for both.'
  );
}

export type Message =
  /** `unfinished` is the run's own entry, as it stands until a draft with its id replaces it. */
  | {
      readonly type: 'opened';
      readonly framework: string;
      readonly pid: number;
      readonly unfinished: TestResult;
      /** A round of watch mode, which replaces the last one of its process. */
      readonly watching?: boolean;
    }
  | { readonly type: 'event'; readonly event: RunEvent }
  /** The tests are over, and the run's own entry is this or none. More may follow. */
  | { readonly type: 'checkpoint'; readonly ending: TestResult | undefined }
  /** Sent by each selection that ends. */
  | ({ readonly type: 'unknown' } & UnknownIds)
  /** The run was closed in good order. */
  | { readonly type: 'end' }
  | { readonly type: 'refused'; readonly reason: string }
  /** A package manager has started a script that seems to run tests. */
  | { readonly type: 'script'; readonly name: string; readonly directory: string }
  /** A driver could not add its reporter. */
  | { readonly type: 'unattached'; readonly framework: string; readonly reason: string };

export type Send = (messages: readonly Message[]) => void;

// Taken at load, before a test can replace it.
const { stringify } = JSON;

/** JSON has no bytes, so embedded attachments are converted on each side. */
function mapBytes(message: Message, convert: (bytes: never) => unknown): Message {
  if (message.type !== 'event' || message.event.type !== 'finished') return message;
  const { test } = message.event;
  if (test.attachments.every((attachment) => 'text' in attachment)) return message;
  const attachments = test.attachments.map((item) =>
    'text' in item ? item : { ...item, bytes: convert(item.bytes as never) as Uint8Array },
  );
  return { type: 'event', event: { type: 'finished', test: { ...test, attachments } } };
}

function* lines(messages: readonly Message[]): Generator<string> {
  const toBase64 = (bytes: Uint8Array): string => Buffer.from(bytes).toString('base64');
  for (const message of messages) yield `${stringify(mapBytes(message, toBase64))}\n`;
}

const now = process.hrtime.bigint.bind(process.hrtime);
let files = 0;

/** Opens one run's file. The names sort by time, and a process id alone could recur. */
export function connect(folder: string): Send {
  const { pid, env } = process;
  const name = [now().toString().padStart(20, '0'), pid, ++files].join('-');
  const fd = create(path.join(folder, name + MESSAGES_EXTENSION));
  const sender: Sender = {
    protocol: PROTOCOL,
    pid,
    directory: process.cwd(),
    packageFile: env.npm_package_json,
  };
  writeContent(fd, [`${stringify(sender)}\n`]);
  return (messages) => writeContent(fd, lines(messages));
}

export function parseMessage(line: string): Message {
  return mapBytes(JSON.parse(line) as Message, (text: string) => Buffer.from(text, 'base64'));
}
