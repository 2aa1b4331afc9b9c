import { element, onKeys } from '../dom.js';
import { wide } from '../layout.js';
import { clamp, formatOffset, SECOND } from '../numbers.js';
import type { Store } from '../store.js';
import type { Span } from '../tests.js';
import { across, along, barAt, middleOf, positionOf, type Position } from './navigation.js';
import { AXIS_HEIGHT, MARGIN, Painter } from './painter.js';
import { onGestures, type Point } from './pointer.js';
import { layOut, type Bar, type Row } from './rows.js';
import { Tooltip } from './tooltip.js';
import { Viewport } from './viewport.js';

const MAX_HEIGHT = 320;
const LABEL_CHARACTER_WIDTH = 7;
const REACH_PIXELS = 4;
/** A test that is zoomed to takes up one part in this many. */
const CONTEXT = 5;
const DOUBLE_CLICK_MS = 400;

/** The lanes, and the ways to move around in them. */
export class Chart {
  readonly element: HTMLElement;
  /** Says which stretch of the run is in sight. */
  readonly range = element('span', { class: 'about' });
  readonly #store: Store;
  readonly #rows: readonly Row[];
  readonly #rowHeight: number;
  readonly #labelWidth: number;
  readonly #viewport: Viewport;
  readonly #canvas = element('canvas');
  readonly #painter = new Painter(this.#canvas);
  readonly #tooltip = new Tooltip();
  #paintIsDue = false;
  #opening: number | undefined;

  constructor(store: Store, run: Span) {
    this.#store = store;
    this.#rows = layOut(store.tests, run.from);
    this.#rowHeight = clamp(Math.floor((MAX_HEIGHT - AXIS_HEIGHT) / this.#rows.length), 16, 30);
    const longest = this.#rows.reduce((most, { label = '' }) => Math.max(most, label.length), 0);
    this.#labelWidth = longest * LABEL_CHARACTER_WIDTH + MARGIN + 8;
    this.#viewport = new Viewport(run.to - run.from);

    // The canvas stays in place while a track as tall as all the rows scrolls behind it.
    const height = AXIS_HEIGHT + this.#rows.length * this.#rowHeight;
    const track = element('div', {}, this.#canvas);
    const attributes = { class: 'chart', tabindex: 0, role: 'application', 'aria-label': 'Lanes' };
    this.element = element('div', attributes, track, this.#tooltip.element);
    track.style.height = `${height}px`;
    this.#canvas.style.height = this.element.style.height = `${Math.min(height, MAX_HEIGHT)}px`;

    this.#followStore();
    this.#followInput();
  }

  /** Around the selected test if it is in sight. A factor of 0 shows the whole run. */
  zoom(factor: number, pivot?: number): void {
    const viewport = this.#viewport;
    const bar = this.#position?.bar;
    const middle =
      bar && viewport.includes(bar) ? middleOf(bar) : viewport.from + viewport.length / 2;
    viewport.zoom(factor, pivot ?? middle);
    this.#repaint();
  }

  get #position(): Position | undefined {
    return positionOf(this.#rows, this.#store.selected, this.#store.attempt);
  }

  get #matches(): (bar: Bar) => boolean {
    const { isShown } = this.#store;
    return ({ test }) => isShown(test);
  }

  #followStore(): void {
    const store = this.#store;
    store.on('filter', () => this.#repaint());
    store.on('theme', () => this.#repaint());
    store.on('select', () => this.#reveal());
    store.on('attempt', () => this.#reveal());
    store.on('locate', () => {
      this.#zoomTo(this.#position?.bar);
      this.element.focus();
    });
  }

  #followInput(): void {
    new ResizeObserver(() => this.#paint()).observe(this.#canvas);
    this.element.addEventListener('scroll', () => this.#repaint());
    onGestures(this.#canvas, {
      hover: (point) => this.#hover(point),
      press: () => clearTimeout(this.#opening),
      click: (point, count) => this.#open(this.#barAt(point), count),
      doubleClick: (point) => this.#zoomTo(this.#barAt(point)),
      pan: (pixels) => this.#pan(pixels),
      zoom: (factor, x) => this.zoom(factor, this.#viewport.timeAt(x)),
    });
    onKeys(this.element, {
      ArrowLeft: () => this.#step('along', -1),
      ArrowRight: () => this.#step('along', 1),
      ArrowUp: () => this.#step('across', -1),
      ArrowDown: () => this.#step('across', 1),
      'Shift+ArrowLeft': () => this.#pan(-this.#viewport.width / 4),
      'Shift+ArrowRight': () => this.#pan(this.#viewport.width / 4),
      '+': () => this.zoom(2),
      '=': () => this.zoom(2),
      '-': () => this.zoom(1 / 2),
      '0': () => this.zoom(0),
      Enter: () => this.#store.open(),
    });
  }

  #barAt({ x, y }: Point): Bar | undefined {
    const viewport = this.#viewport;
    if (y < AXIS_HEIGHT || x < viewport.left - REACH_PIXELS) return undefined;
    const row = Math.floor((y - AXIS_HEIGHT + this.element.scrollTop) / this.#rowHeight);
    const bars = this.#rows[row]?.bars ?? [];
    const [time, reach] = [viewport.timeAt(x), REACH_PIXELS * viewport.msPerPixel];
    return barAt(bars.filter(this.#matches), time, reach) ?? barAt(bars, time, reach);
  }

  /** Details that cover the timeline would take the second half of a double click, so they wait. */
  #open(bar: Bar | undefined, clicks: number): void {
    if (!bar) return;
    this.#store.select(bar.test, bar.attempt);
    if (wide.matches) this.#store.open();
    else if (clicks < 2)
      this.#opening = window.setTimeout(() => this.#store.open(), DOUBLE_CLICK_MS);
  }

  #hover(point?: Point): void {
    const bar = point && this.#barAt(point);
    this.#canvas.style.cursor = bar ? 'pointer' : '';
    if (bar) this.#tooltip.show(bar, point, this.#canvas);
    else this.#tooltip.hide();
  }

  #step(way: 'along' | 'across', step: 1 | -1): void {
    const [rows, at] = [this.#rows, this.#position];
    let next;
    if (!at) next = across(rows, { row: -1, time: this.#viewport.from }, 1, this.#matches);
    else if (way === 'along') next = along(rows, at, step, this.#matches);
    else next = across(rows, { row: at.row, time: middleOf(at.bar) }, step, this.#matches);
    this.#store.select(next?.test, next?.attempt);
  }

  #pan(pixels: number): void {
    this.#viewport.pan(pixels);
    this.#repaint();
  }

  #zoomTo(bar: Bar | undefined): void {
    if (bar) this.#viewport.centre(bar, (bar.to - bar.from) * CONTEXT || this.#viewport.total / 50);
    this.#reveal();
  }

  #reveal(): void {
    const at = this.#position;
    if (at) {
      if (!this.#viewport.includes(at.bar)) this.#viewport.centre(at.bar);
      const { scrollTop, clientHeight } = this.element;
      const top = at.row * this.#rowHeight;
      const lowest = AXIS_HEIGHT + top + this.#rowHeight - clientHeight;
      this.element.scrollTop = clamp(scrollTop, lowest, top);
    }
    this.#repaint();
  }

  #repaint(): void {
    this.#tooltip.hide();
    if (this.#paintIsDue) return;
    this.#paintIsDue = true;
    requestAnimationFrame(() => {
      this.#paintIsDue = false;
      this.#paint();
    });
  }

  #paint(): void {
    const viewport = this.#viewport;
    const width = this.#canvas.clientWidth;
    viewport.left = Math.min(this.#labelWidth, Math.round(width / 4));
    viewport.width = Math.max(1, width - viewport.left - MARGIN);
    const ends = [viewport.from, viewport.from + viewport.length];
    const precision = Math.min(SECOND, 10 ** Math.floor(Math.log10(viewport.length / 100)));
    this.range.textContent = ends.map((time) => formatOffset(time, precision)).join(' to ');
    this.#painter.paint({
      rows: this.#rows,
      rowHeight: this.#rowHeight,
      scrollTop: this.element.scrollTop,
      viewport,
      matches: this.#matches,
      selected: this.#position?.bar,
    });
  }
}
