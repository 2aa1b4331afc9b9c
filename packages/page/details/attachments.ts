import type { PageAttachment, StoredAttachment, TextAttachment } from '../../views/html/data.js';
import { element, type Child } from '../dom.js';
import { formatSize } from '../numbers.js';
import { comparisonsIn, comparisonView } from './comparison.js';
import { addressesOf, locationIn, type Location } from './links.js';
import { isMedia, mediaElement, picture, storedBytes } from './media.js';
import { parseSteps, stepTree } from './steps.js';
import { textBlock } from './text.js';
import { closedFrame, copyButton, downloadLink, frame } from './tools.js';
import { isTrace, traceView } from './traces.js';

const OUTPUT = /^std(out|err)$/;
const TEXT_TYPE = /^text\/|[/+](xml|json|yaml|javascript)$/;
/** It repeats the error and the source, for a reader that has neither. */
const PROMPT = /^error-context(-\d+)?$/;
const COMPARISON_RANK = 2;

/** Why it ended, what it showed, how it got there, other attachments, and what it printed. */
function rank(attachment: PageAttachment): number {
  const { name } = attachment;
  if (name === 'reason') return 0;
  if (name.startsWith('traceback')) return 1;
  if (isTrace(attachment)) return 3;
  if (name === 'steps') return 4;
  if (isMedia(attachment, 'img')) return 5;
  return OUTPUT.test(name) ? 7 : PROMPT.test(name) ? 8 : 6;
}

function preview(attachment: PageAttachment): Child {
  if (isMedia(attachment, 'img')) return picture(attachment);
  return isMedia(attachment, 'video') && mediaElement(attachment, 'video');
}

function linkView(attachment: TextAttachment, { text, href: original }: Location): Child {
  const { name, nearby } = attachment;
  const isInside = nearby !== undefined && !nearby.startsWith('../');
  const href = original && (isInside ? addressesOf(attachment, location.href)[0] : original);
  const link = (attributes: Record<string, string>, label: string): Child =>
    href && element('a', { ...attributes, href, target: '_blank', rel: 'noreferrer' }, label);

  const media = preview(attachment);
  if (!media) return frame(name, [copyButton(text)], element('pre', {}, link({}, text) ?? text));
  const open = link({ class: 'tool', title: text }, 'Open');
  return frame(name, [copyButton(text, 'Copy path'), open], media);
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
  return frame(name, [about, download], preview(attachment), ...text);
}

/** `attempt` names the attempt that they belong to, in the downloads of its traces. */
export function attachmentViews(attachments: readonly PageAttachment[], attempt: string): Child[] {
  const viewOf = (x: PageAttachment): Child =>
    (isTrace(x) ? traceView(x, attempt) : undefined) ?? ('text' in x ? textView(x) : storedView(x));
  const comparisons = comparisonsIn(attachments);
  const compared = new Set(comparisons.flatMap(({ sides }) => Object.values(sides)));
  const views = attachments
    .filter((attachment) => !compared.has(attachment))
    .map((x) => [rank(x), viewOf(x)] as const)
    .concat(comparisons.map((comparison) => [COMPARISON_RANK, comparisonView(comparison)]));
  return views.sort(([a], [b]) => a - b).map(([, view]) => view);
}
