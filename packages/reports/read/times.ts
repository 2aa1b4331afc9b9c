/** JUnit XML and TAP say how long a test took, in many spellings, but not when it began. */
import { stopAfter } from '../../../shared/model/events.js';

/** Three years, in seconds. Anything longer is a fault of its writer. */
const LONGEST = 1e8;
/** subunit's timestamps end in 2106. */
const LATEST = Date.UTC(2100, 0);
const WITHOUT_ZONE = /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d(\.\d{1,3})?)?$/;

/** Of `.` and `,` the last is the decimal mark, unless it repeats. Nonsense counts as 0. */
export function amountIn(text = ''): number {
  let amount = Number(text);
  if (Number.isNaN(amount)) {
    const digits = text.replace(/[\s'’]|s$/g, '');
    const mark = Math.max(digits.lastIndexOf('.'), digits.lastIndexOf(','));
    const isDecimal = digits.indexOf(digits.charAt(mark)) === mark;
    amount = Number(digits.replace(/[.,]/g, (_, at) => (isDecimal && at === mark ? '.' : '')));
  }
  return amount > 0 && amount < LONGEST ? amount : 0;
}

/** Most writers leave out the zone and mean UTC. pytest, which gives microseconds, does not. */
export function instantIn(text = ''): number | undefined {
  const time = Date.parse(WITHOUT_ZONE.test(text) ? `${text}Z` : text);
  return time > 0 && time < LATEST ? time : undefined;
}

/** Lays tests end to end. */
export class Clock {
  now: number;

  constructor(now: number) {
    this.now = now;
  }

  take(milliseconds: number): { start: number; stop: number } {
    const start = this.now;
    this.now = stopAfter(start, Math.min(start + milliseconds, LATEST));
    return { start, stop: this.now };
  }
}
