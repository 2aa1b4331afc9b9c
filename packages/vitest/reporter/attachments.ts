/** Gathers what a test left behind: annotations, artifacts and a browser's screenshot. */
import { isUtf8 } from 'node:buffer';
import type { TestCase } from 'vitest/node';
import type { AttachmentSource } from '../../../shared/index.js';

interface Attached {
  readonly name?: string;
  readonly contentType?: string;
  readonly path?: string;
  readonly body?: string | Uint8Array;
  readonly bodyEncoding?: string;
}

/** What Vitest 4 adds to a test case. */
interface WithArtifacts {
  artifacts?(): readonly { readonly type: string; readonly attachments?: readonly Attached[] }[];
}

const SCREENSHOT = 'screenshot';
const TEXTUAL = /^text\/|json|xml/;

/** Vitest sends bytes as base64, but does not tell them from a string that a test gave it. */
function decode({ body, bodyEncoding, contentType }: Attached): Attached['body'] {
  if (typeof body !== 'string' || bodyEncoding === 'utf-8') return body;
  const bytes = Buffer.from(body, 'base64');
  if (bytes.toString('base64') !== body) return body;
  if (contentType && !TEXTUAL.test(contentType)) return bytes;
  return isUtf8(bytes) ? bytes.toString() : body;
}

function sourceOf(name: string, attached: Attached): AttachmentSource {
  return { name, contentType: attached.contentType, path: attached.path, body: decode(attached) };
}

export function attachmentsOf(testCase: TestCase): AttachmentSource[] {
  const sources: AttachmentSource[] = [];
  // Annotations came with Vitest 3.2.
  const annotations = (testCase as Partial<TestCase>).annotations?.() ?? [];
  if (annotations.length > 0) {
    const lines = annotations.map(({ type, message }) => `${type}: ${message}\n`);
    sources.push({ name: 'annotations', body: lines.join('') });
  }
  for (const { message, attachment } of annotations) {
    if (attachment) sources.push(sourceOf(message, attachment));
  }

  for (const { type, attachments = [] } of (testCase as WithArtifacts).artifacts?.() ?? []) {
    const name = type === 'internal:failureScreenshot' ? SCREENSHOT : type;
    for (const attached of attachments) sources.push(sourceOf(attached.name ?? name, attached));
  }

  // Where the screenshot of a failure is before it became an artifact.
  const { failScreenshotPath: path } = testCase.meta() as { failScreenshotPath?: string };
  if (path && !sources.some(({ name }) => name === SCREENSHOT)) {
    sources.push({ name: SCREENSHOT, contentType: 'image/png', path });
  }
  return sources;
}
