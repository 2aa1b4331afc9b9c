import { setFlagsFromString } from 'node:v8';

/** V8 would let garbage grow to several times what a large report needs before it collects any. */
export function keepHeapSmall(): void {
  setFlagsFromString('--heap-growing-percent=30');
}
