import type { PageAttachment, StoredAttachment, TextAttachment } from '../../views/html/data.js';
import { element, type Child } from '../dom.js';
import { formatSize } from '../numbers.js';
import { comparisonsIn, comparisonView } from './comparison.js';
import { addressesOf, locationIn, traceCommand, type Location } from './links.js';
import { isMedia, mediaElement, picture, storedBytes } from './media.js';
import { parseSteps, stepTree } from './steps.js';
import { textBlock } from './text.js';
import { closedFrame, copyButton, downloadLink, frame } from './tools.js';

const OUTPUT = /^std(out|err)$/;
const TRACE = /^trace(-\d+)?$/;
const TEXT_TYPE = /^text\/|[/+](xml|json|yaml|javascript)$/;
/** It repeats the error and the source, for a reader that has neither. */
const PROMPT = /^error-context(-\d+)?$/;
const COMPARISON_RANK = 2;

/** Why it ended, what it showed, how it got there, other attachments, and what it printed. */
function rank(attachment: PageAttachment): number {
  const { name } = attachment;
  if (name === 'reason') return 0;
  if (name.startsWith('traceback')) return 1;
  if (TRACE.test(name)) return 3;
  if (name === 'steps') return 4;
  if (isMedia(attachment, 'img')) return 5;
  return OUTPUT.test(name) ? 7 : PROMPT.test(name) ? 8 : 6;
}

function preview(attachment: PageAttachment): Child {
  if (isMedia(attachment, 'img')) return picture(attachment);
  return isMedia(attachment, 'video') && mediaElement(attachment, 'video');
}

function traceView(name: string, path: string, hint: string, ...tools: Child[]): Child {
  const command = TRACE.test(name) && path.endsWith('.zip') && traceCommand(path);
  if (!command) return undefined;
  const about = element('span', { class: 'about' }, hint);
  return frame(name, [about, copyButton(command), ...tools], element('pre', {}, command));
}

function linkView(attachment: TextAttachment, { text, href: original }: Location): Child {
  const { name, nearby } = attachment;
  const isInside = nearby !== undefined && !nearby.startsWith('../');
  const href = original && (isInside ? addressesOf(attachment, location.href)[0] : original);
  const link = (attributes: Record<string, string>, label: string): Child =>
    href && element('a', { ...attributes, href, target: '_blank', rel: 'noreferrer' }, label);
  const open = (label: string): Child => link({ class: 'tool', title: text }, label);

  const media = preview(attachment);
  if (media) return frame(name, [copyButton(text, 'Copy path'), open('Open')], media);
  const [path, hint] = isInside ? [nearby, "In this page's folder"] : [text, ''];
  return (
    traceView(name, path, hint, open('Download')) ??
    frame(name, [copyButton(text)], element('pre', {}, link({}, text) ?? text))
  );
}

function textView(attachment: TextAttachment): Child {
  const { name, text } = attachment;
  const isTraceback = name.startsWith('traceback');
  const location = !isTraceback && !OUTPUT.test(name) && locationIn(text);
  if (location) return linkView(attachment, location);
  const steps = name === 'steps' && parseSteps(text);
  if (steps) return frame(name, [], stepTree(steps));
  const tools = [copyButton(text), downloadLink(text, `${name}.txt`)];
  return (PROMPT.test(name) ? closedFrame : frame)(
    name,
    tools,
    ...textBlock(text, { isTraceback }),
  );
}

function storedView(attachment: StoredAttachment): Child {
  const { name, mimeType, elementId } = attachment;
  const bytes = storedBytes(elementId);
  const extension = /\.\w+$/.test(name)
    ? ''
    : `.${/\/(\w{1,5})(\+|$)/.exec(mimeType)?.[1] ?? 'bin'}`;
  const about = element('span', { class: 'about' }, `${mimeType}, ${formatSize(bytes.length)}`);
  const download = downloadLink(bytes, name + extension);
  const text = TEXT_TYPE.test(mimeType) ? textBlock(new TextDecoder().decode(bytes)) : [];
  return (
    traceView(name, name + extension, 'Download it first', download) ??
    frame(name, [about, download], preview(attachment), ...text)
  );
}

export function attachmentViews(attachments: readonly PageAttachment[]): Child[] {
  const comparisons = comparisonsIn(attachments);
  const compared = new Set(comparisons.flatMap(({ sides }) => Object.values(sides)));
  const views = attachments
    .filter((attachment) => !compared.has(attachment))
    .map((x) => [rank(x), 'text' in x ? textView(x) : storedView(x)] as const)
    .concat(comparisons.map((comparison) => [COMPARISON_RANK, comparisonView(comparison)]));
  return views.sort(([a], [b]) => a - b).map(([, view]) => view);
}
