import { formatOffset } from '../numbers.js';
import { KINDS, type Kind, type Test } from '../tests.js';
import type { Bar, Row } from './rows.js';
import { pixelsOf, shapesOf, THIN_PIXELS, type Layers, type Shape } from './shapes.js';
import type { Viewport } from './viewport.js';

export const AXIS_HEIGHT = 24;
export const MARGIN = 14;

const MIN_LABELLED = { width: 48, height: 14 };
const MAX_LABEL_LENGTH = 200;
const DIMMED = 0.3;
const COLORS = [
  ...KINDS.map((kind) => `${kind}-bar` as const),
  'text',
  'muted',
  'line',
  'card',
] as const;

type Palette = Record<(typeof COLORS)[number], string>;

export interface Scene {
  readonly rows: readonly Row[];
  readonly rowHeight: number;
  readonly scrollTop: number;
  readonly viewport: Viewport;
  readonly matches: (bar: Bar) => boolean;
  readonly selected: Bar | undefined;
}

/** Draws the timeline. A canvas holds 100,000 bars where elements would not. */
export class Painter {
  readonly #canvas: HTMLCanvasElement;
  readonly #pen: CanvasRenderingContext2D;

  constructor(canvas: HTMLCanvasElement) {
    const pen = canvas.getContext('2d');
    if (!pen) throw new Error('This browser cannot draw on a canvas');
    this.#canvas = canvas;
    this.#pen = pen;
  }

  paint(scene: Scene): void {
    const { rows, rowHeight, scrollTop, viewport } = scene;
    const { clientWidth: width, clientHeight: height } = this.#canvas;
    const pen = this.#pen;
    const palette = this.#palette();
    this.#canvas.width = width * devicePixelRatio;
    this.#canvas.height = height * devicePixelRatio;
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.font = getComputedStyle(this.#canvas).font;
    pen.textBaseline = 'middle';

    this.#axis(viewport, height, palette);
    pen.rect(0, AXIS_HEIGHT, width, height);
    pen.clip();
    const first = Math.floor(scrollTop / rowHeight);
    rows.slice(first, first + Math.ceil(height / rowHeight) + 1).forEach((row, index) => {
      const y = AXIS_HEIGHT + (first + index) * rowHeight - scrollTop;
      if (row.label !== undefined) {
        pen.fillStyle = palette.line;
        pen.fillRect(0, y, width, 1);
        pen.fillStyle = palette.muted;
        this.#text(row.label, MARGIN, y + rowHeight / 2 + 1, viewport.left - MARGIN - 4);
      }
      this.#row(row, y, scene, palette);
    });
  }

  /** Only a computed `color` resolves the style sheet's `light-dark()`. */
  #palette(): Palette {
    const entries = COLORS.map((name) => {
      this.#canvas.style.color = `var(--${name})`;
      return [name, getComputedStyle(this.#canvas).color];
    });
    return Object.fromEntries(entries) as Palette;
  }

  #axis(viewport: Viewport, height: number, palette: Palette): void {
    const { from, length, tickStep } = viewport;
    const pen = this.#pen;
    for (let tick = Math.ceil(from / tickStep); tick * tickStep <= from + length; tick++) {
      const x = Math.round(viewport.xOf(tick * tickStep));
      const label = formatOffset(tick * tickStep, tickStep);
      pen.fillStyle = palette.line;
      pen.fillRect(x, 6, 1, height);
      pen.fillStyle = palette.muted;
      const fits = x + pen.measureText(label).width + 5 < this.#canvas.clientWidth;
      if (fits) pen.fillText(label, x + 5, AXIS_HEIGHT / 2 + 1);
    }
  }

  #row({ bars }: Row, y: number, scene: Scene, palette: Palette): void {
    const { viewport, rowHeight, matches, selected } = scene;
    const pen = this.#pen;
    const inset = Math.round(rowHeight / 8);
    const [top, height] = [y + inset + 1, rowHeight - 2 * inset - 1];
    const paintLayers = (layers: Layers, isDimmed: boolean): void => {
      for (const [kind, shapes] of Object.entries(layers) as [Kind, Shape[]][]) {
        pen.globalAlpha = isDimmed ? DIMMED : 1;
        pen.fillStyle = palette[`${kind}-bar`];
        for (const { from, to, test } of shapes) {
          // Skips take no time, and at full height a few would hide all the tests around them.
          const isNotch = kind === 'skipped' && (!test || to - from <= THIN_PIXELS);
          const lowered = isNotch ? Math.round(height * 0.6) : 0;
          pen.fillRect(from, top + lowered, to - from, height - lowered);
        }
        // Only the bar fades, since its title says what ran around the tests that match.
        pen.globalAlpha = 1;
        pen.fillStyle = kind === 'failed' && !isDimmed ? palette.card : palette.text;
        for (const { from, to, test } of shapes) {
          if (!test || to - from < MIN_LABELLED.width || height < MIN_LABELLED.height) continue;
          this.#text(lastTitle(test), from + 5, top + height / 2 + 0.5, to - from - 10);
        }
      }
    };
    const { dimmed, bright } = shapesOf(bars, viewport, matches);
    paintLayers(dimmed, true);
    paintLayers(bright, false);

    pen.strokeStyle = palette.text;
    for (const bar of bars) {
      if (bar.test !== selected?.test || !viewport.includes(bar)) continue;
      const { from, to } = pixelsOf(bar, viewport);
      pen.lineWidth = bar === selected ? 2 : 1;
      pen.setLineDash(bar === selected ? [] : [3, 2]);
      pen.strokeRect(from - 1, top - 1, to - from + 2, height + 2);
    }
  }

  /** Cuts the text short with an ellipsis if it is wider than `room`. */
  #text(text: string, x: number, y: number, room: number): void {
    let shown = text.slice(0, MAX_LABEL_LENGTH);
    for (let width; shown.length > 1 && (width = this.#pen.measureText(shown).width) > room;) {
      const length = Math.min(shown.length - 2, Math.floor((shown.length * room) / width));
      shown = `${text.slice(0, Math.max(0, length))}…`;
    }
    this.#pen.fillText(shown, x, y);
  }
}

/** Without a place, what follows the id's last dot is usually the test's own title. */
function lastTitle({ id, place, title }: Test): string {
  return place?.titles.at(-1) ?? title ?? id.replace(/^.*\.(?=[^\s\d.])/, '');
}
