/**
 * What each line of an error's text is, so that every view colours it alike: what was expected is
 * green, and what was received is red. The page loads this too, so it imports nothing.
 */

export type LineRole = 'expected' | 'received' | 'frame' | 'source' | 'culprit' | undefined;

/** Frameworks disagree on whether the expected value is the plus or the minus, so each says. */
const LEGEND = /^ {0,20}(?:[-+] \w+ )?([-+]) (expected|snapshot|received|actual)\b/i;
const SIGN = /^ {0,20}([-+])/;
const VALUE = /^ {0,20}(Expected|Received)(?: [a-z]+){0,3}: /;
const STACK_FRAME = /^\s+(at |File ")/;
const SOURCE = /^ {0,20}(>)? {0,10}\d{0,10} \|( |$)/;
/** Playwright's log of what it tried is a list, and its dashes are no diff. */
const END_OF_DIFF = /^ {0,20}Call log:/;

export function lineRoles(lines: readonly string[]): LineRole[] {
  let expectedSign: string | undefined;
  return lines.map((line) => {
    const [, legendSign, side = ''] = LEGEND.exec(line) ?? [];
    if (legendSign) {
      const isExpected = /^(e|s)/i.test(side);
      expectedSign = isExpected === (legendSign === '-') ? '-' : '+';
    }
    const source = SOURCE.exec(line);
    const isFrame = STACK_FRAME.test(line);
    if (isFrame || END_OF_DIFF.test(line)) expectedSign = undefined;
    if (isFrame) return 'frame';
    if (source) return source[1] ? 'culprit' : 'source';

    const sign = expectedSign && SIGN.exec(line)?.[1];
    if (sign) return sign === expectedSign ? 'expected' : 'received';
    const value = VALUE.exec(line)?.[1];
    return value ? (value === 'Expected' ? 'expected' : 'received') : undefined;
  });
}

/** Node names both sides on one line, as in `+ actual - expected`. Each half has its own colour. */
export function legendHalves(line: string): [text: string, role: LineRole][] | undefined {
  const halves = /^( {0,20}[-+] \w+ )([-+] \w+\b[^]*)$/.exec(line)?.slice(1);
  if (!halves?.every(isLegend)) return undefined;
  const roles = lineRoles(halves);
  return halves.map((half, at) => [half, roles[at]]);
}

export function isLegend(line: string): boolean {
  return LEGEND.test(line);
}
