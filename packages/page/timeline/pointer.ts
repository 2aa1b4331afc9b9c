/** Turns mouse, wheel and touch events into what they mean on the timeline. */

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Gestures {
  /** Without a point, nothing is hovered. */
  hover(point?: Point): void;
  press(): void;
  /** `count` is 2 for the second half of a double click. */
  click(point: Point, count: number): void;
  doubleClick(point: Point): void;
  pan(pixels: number): void;
  zoom(factor: number, x: number): void;
}

const DRAG_THRESHOLD_PIXELS = 4;
const WHEEL_LINE_PIXELS = 32;
const WHEEL_PIXELS_TO_DOUBLE = 120;

function pointOf({ offsetX, offsetY }: MouseEvent): Point {
  return { x: offsetX, y: offsetY };
}

export function onGestures(target: HTMLElement, gestures: Gestures): void {
  let heldAt: number | undefined;
  let dragged = false;

  target.addEventListener('pointerdown', (event) => {
    if (event.button !== 0 || !event.isPrimary) return;
    target.setPointerCapture(event.pointerId);
    heldAt = event.clientX;
    dragged = false;
    gestures.press();
  });
  target.addEventListener('lostpointercapture', () => (heldAt = undefined));
  target.addEventListener('pointerleave', () => gestures.hover());
  target.addEventListener('pointermove', (event) => {
    if (heldAt === undefined) {
      gestures.hover(pointOf(event));
    } else if (event.isPrimary) {
      dragged ||= Math.abs(heldAt - event.clientX) > DRAG_THRESHOLD_PIXELS;
      if (!dragged) return;
      gestures.pan(heldAt - event.clientX);
      heldAt = event.clientX;
    }
  });
  target.addEventListener('click', (event) => {
    if (!dragged) gestures.click(pointOf(event), event.detail);
  });
  target.addEventListener('dblclick', (event) => gestures.doubleClick(pointOf(event)));

  // A plain turn of the wheel is left to scroll the page. A pinch on a touchpad arrives with Ctrl.
  const onWheel = (event: WheelEvent): void => {
    const unit = event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : WHEEL_LINE_PIXELS;
    const [x, y] = [event.deltaX * unit, event.deltaY * unit];
    if (event.ctrlKey || event.metaKey) {
      gestures.zoom(2 ** (-y / WHEEL_PIXELS_TO_DOUBLE), event.offsetX);
    } else if (event.shiftKey || Math.abs(x) > Math.abs(y)) {
      gestures.pan(x || y);
    } else {
      return;
    }
    event.preventDefault();
  };
  target.addEventListener('wheel', onWheel, { passive: false });
}
