import { element, fill } from '../dom.js';
import { idLabel, mark } from '../labels.js';
import { clamp, formatDuration } from '../numbers.js';
import type { Point } from './pointer.js';
import type { Bar } from './rows.js';

const GAP = 14;

/** Names the test under the pointer. */
export class Tooltip {
  readonly element = element('div', { class: 'tooltip', role: 'tooltip', hidden: '' });

  show({ test, kind, attempt, from, to }: Bar, { x, y }: Point, over: Element): void {
    const duration = element(
      'span',
      { class: 'duration' },
      formatDuration(test.duration && to - from),
    );
    const badge =
      attempt !== undefined && element('span', { class: 'badge' }, `Attempt ${attempt + 1}`);
    fill(this.element, [mark(kind), idLabel(test), badge, duration]);
    this.element.hidden = false;
    const { left, top } = over.getBoundingClientRect();
    const furthest = document.documentElement.clientWidth - this.element.offsetWidth - GAP;
    this.element.style.translate = `${clamp(left + x, GAP, furthest)}px ${top + y + GAP}px`;
  }

  hide(): void {
    this.element.hidden = true;
  }
}
