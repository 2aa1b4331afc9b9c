/** The expected, actual and diff pictures of a failed screenshot test, in one viewer. */
import type { PageAttachment } from '../../views/html/data.js';
import { element } from '../dom.js';
import { isMedia, mediaElement, picture, storedBytes } from './media.js';
import { tabs } from './tabs.js';
import { copyButton, downloadLink, frame } from './tools.js';

type Side = 'expected' | 'actual' | 'diff' | 'previous';

export interface Comparison {
  readonly name: string;
  readonly sides: Partial<Record<Side, PageAttachment>> &
    Record<'expected' | 'actual', PageAttachment>;
}

const SIDE = /^(.*-|)(expected|actual|diff|previous)(\.\w+)?$/;
const LABELS = { expected: 'Expected', actual: 'Actual', diff: 'Diff', previous: 'Previous' };

export function comparisonsIn(attachments: readonly PageAttachment[]): Comparison[] {
  const found = new Map<string, Partial<Comparison['sides']>>();
  for (const attachment of attachments) {
    const [, stem = '', side, extension = ''] = SIDE.exec(attachment.name) ?? [];
    if (!side || !isMedia(attachment, 'img')) continue;
    const name = (stem.slice(0, -1) || 'comparison') + extension;
    found.set(name, { ...found.get(name), [side]: attachment });
  }
  return [...found].flatMap(([name, { expected, actual, ...rest }]) =>
    expected && actual ? { name, sides: { expected, actual, ...rest } } : [],
  );
}

/** Both pictures are drawn to one scale, from one corner, since their sizes may differ. */
function slider({ expected, actual }: Comparison['sides']): HTMLElement[] {
  const images = [expected, actual].map((side) => mediaElement(side, 'img'));
  const label = 'Where expected ends and actual begins';
  const input = element('input', { type: 'range', step: 0.5, 'aria-label': label });
  const layers = images.map((image) => element('div', {}, image));
  const stage = element('div', { class: 'slider' }, ...layers, input);
  const captions = [LABELS.expected, LABELS.actual].map((text) => element('span', {}, text));

  input.addEventListener('input', () => stage.style.setProperty('--at', `${input.value}%`));
  const fit = (): void => {
    const widest = Math.max(...images.map(({ naturalWidth }) => naturalWidth));
    stage.style.maxWidth = `${widest}px`;
    images.forEach(({ style, naturalWidth, naturalHeight }, index) => {
      if (naturalWidth === 0) return;
      style.width = `${(100 * naturalWidth) / widest}%`;
      captions[index]?.setAttribute('data-size', `${naturalWidth} × ${naturalHeight}`);
    });
  };
  for (const image of images) image.addEventListener('load', fit);
  return [stage, element('div', { class: 'captions about' }, ...captions)];
}

export function comparisonView({ name, sides }: Comparison): HTMLElement {
  const present = Object.entries(LABELS).flatMap(([side, label]) => {
    const attachment = sides[side as Side];
    return attachment ? { label, attachment } : [];
  });
  // The difference may lie all on one side of the slider, so the pictures are shown small as well.
  const overview = (): HTMLElement[] => {
    const figures = present.map(({ label, attachment }) =>
      element('figure', {}, element('figcaption', { class: 'about' }, label), picture(attachment)),
    );
    return [element('div', { class: 'strip' }, ...figures), ...slider(sides)];
  };
  const views = [
    { label: ['Slider'], content: overview },
    ...present.map((x) => ({ label: [x.label], content: () => [picture(x.attachment)] })),
  ];
  const { actual } = sides;
  const keep =
    'text' in actual
      ? copyButton(actual.text, 'Copy path of actual')
      : downloadLink(storedBytes(actual.elementId), actual.name);
  return frame(
    name,
    [keep],
    element('div', { class: 'comparison' }, ...tabs('Pictures', views, 0)),
  );
}
