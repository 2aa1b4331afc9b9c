import { element, fill } from '../dom.js';
import { idLabel, mark } from '../labels.js';
import { clamp, formatDuration } from '../numbers.js';
import type { Test } from '../tests.js';
import type { Point } from './pointer.js';

const GAP = 14;

/** Names the test under the pointer. */
export class Tooltip {
  readonly element = element('div', { class: 'tooltip', role: 'tooltip', hidden: '' });

  show(test: Test, { x, y }: Point, over: Element): void {
    const duration = element('span', { class: 'duration' }, formatDuration(test.duration));
    fill(this.element, [mark(test.kind), idLabel(test), duration]);
    this.element.hidden = false;
    const { left, top } = over.getBoundingClientRect();
    const furthest = document.documentElement.clientWidth - this.element.offsetWidth - GAP;
    this.element.style.translate = `${clamp(left + x, GAP, furthest)}px ${top + y + GAP}px`;
  }

  hide(): void {
    this.element.hidden = true;
  }
}
