/** The attachment `steps`, which is indented text, as a tree. */
import { element, icon } from '../dom.js';
import { mark } from '../labels.js';
import { formatDuration } from '../numbers.js';
import type { Kind } from '../tests.js';

export interface Step {
  readonly title: string;
  readonly kind: Kind;
  readonly duration: number | undefined;
  readonly steps: Step[];
}

const LINE = /^((?: {2})*)(.*) \((?:(failed|skipped), )?(?:(\d+) ms|unfinished)\)$/;
const MAX_LINE_LENGTH = 5000;

/** Nothing if the text is some other list of steps. */
export function parseSteps(text: string): Step[] | undefined {
  const levels: Step[][] = [[]];
  for (const line of text.trimEnd().split('\n')) {
    const match = line.length > MAX_LINE_LENGTH ? null : LINE.exec(line);
    const [, indent = '', title = '', state, milliseconds] = match ?? [];
    const siblings = levels[indent.length / 2];
    if (!match || !siblings) return undefined;
    const kind = (state ?? (milliseconds ? 'passed' : 'failed')) as Kind;
    const step = { title, kind, duration: milliseconds ? +milliseconds : undefined, steps: [] };
    siblings.push(step);
    levels.splice(indent.length / 2 + 1, Infinity, step.steps);
  }
  return levels[0];
}

/** The way to a failure is open. The rest is built when it is asked for. */
function stepView({ title, kind, duration, steps }: Step, total: number): HTMLElement {
  const share = element('span', { class: `share ${kind}` });
  share.style.setProperty('--share', `${(100 * (duration ?? 0)) / total}%`);
  const time = element('span', { class: 'duration' }, formatDuration(duration) || 'unfinished');
  const line = [mark(kind), element('span', { class: 'title' }, title), share, time];
  if (steps.length === 0) return element('div', { class: 'step' }, ...line);

  const node = element(
    'details',
    {},
    element('summary', { class: 'step' }, icon('chevron'), ...line),
  );
  const build = (): void => {
    if (node.childElementCount > 1) return;
    node.append(element('div', {}, ...steps.map((step) => stepView(step, total))));
  };
  node.addEventListener('toggle', build);
  node.open = kind === 'failed';
  if (node.open) build();
  return node;
}

export function stepTree(steps: readonly Step[]): HTMLElement {
  const total = steps.reduce((sum, { duration = 0 }) => sum + duration, 0) || 1;
  const tree = element('div', { class: 'steps' });
  for (const step of steps) tree.append(stepView(step, total));
  return tree;
}
