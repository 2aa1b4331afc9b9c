/** Reads TAP, versions 12 to 14. A subtest is a document of its own, four spaces further in. */
import { MAX_JSON_DEPTH } from '../../../../shared/bryton/limits.js';
import type { TestResult } from '../../../../shared/model/events.js';
import { plainText } from '../../../../shared/model/text.js';
import { runErrorId, runFailure } from '../../../../shared/model/unfinished.js';
import { checkHeld, Unreadable } from '../../../../shared/subunit/limits.js';
import { count } from '../../describe.js';
import type { Damage } from '../damage.js';
import type { StrayFailures } from '../stray-failures.js';
import type { Clock } from '../times.js';
import { BAIL_OUT, PLAN, pointIn, SUBTEST, TOTAL, unescaped, VERSION } from './lines.js';
import { TapResults, type Point } from './results.js';

const INDENT = 4;
// eslint-disable-next-line no-control-regex
const NOISE = /^[\0-\x08\x1a\ufeff]+|(?<![\0-\x08\x1a])[\0-\x08\x1a]+$/g;

/** The document, or a subtest. */
class Level {
  /** At the top, only those that may yet get diagnostics or subtests. */
  readonly points: Point[] = [];
  readonly numbers: number[] = [];
  plan: number | undefined;
  /** The plan came after points, so nothing may follow it. */
  isOver = false;
  /** From a `# Subtest` comment: the name of the point that is to come. */
  announced: string | undefined;
  /** The point that ended with `{`, if the next level is its own. */
  opener: Point | undefined;

  get fault(): string | undefined {
    const { plan, numbers } = this;
    if (plan === undefined) return 'the TAP has no plan, such as 1..5, so it may have been cut';
    if (plan !== numbers.length)
      return `the plan is ${count(plan, 'test')}, but ${numbers.length} ran`;
    const missing = Uint32Array.from(numbers)
      .sort()
      .some((number, at) => number !== at + 1);
    return missing ? `the numbers of the tests are not those of the plan, 1..${plan}` : undefined;
  }
}

export class TapReader {
  readonly #damage: Damage;
  readonly #stray: StrayFailures;
  readonly #clock: Clock;
  readonly #results: TapResults;
  readonly #bailOuts: string[] = [];
  #levels = [new Level()];
  /** Points of the top level that are complete. */
  readonly #ready: Point[] = [];
  /** The point that the next lines may explain, and its indentation. */
  #last: { point: Point; indent: number; size: number } | undefined;
  /** The indentation of the `---` whose `...` has not come. */
  #yamlIndent: number | undefined;
  #hasBailed = false;
  #rest = '';
  #line = 0;

  constructor(damage: Damage, clock: Clock, stray: StrayFailures) {
    this.#damage = damage;
    this.#stray = stray;
    this.#clock = clock;
    this.#results = new TapResults(clock);
  }

  *write(text: string): Generator<TestResult> {
    const lines = text.split(/\r\n?|\n/);
    lines[0] = this.#rest + (lines[0] ?? '');
    this.#rest = lines.pop() ?? '';
    checkHeld(this.#rest.length, 'a line');
    for (const line of lines) this.#read(line);
    for (const point of this.#ready.splice(0)) yield* this.#results.of(point);
  }

  *end(): Generator<TestResult> {
    if (this.#rest) yield* this.write('\n');
    if (this.#yamlIndent !== undefined)
      this.#report('the TAP ends within the diagnostics of a test');
    this.#endDocument();
    yield* this.write('');
    if (this.#bailOuts.length === 0) return;
    const run = { id: runErrorId('tap'), tags: [], start: this.#clock.now };
    yield runFailure(run, `${this.#bailOuts.join('\n')}\n`);
  }

  get #level(): Level {
    return this.#levels.at(-1) as Level;
  }

  #read(raw: string): void {
    this.#line++;
    const line = (raw.includes('\x1b') ? plainText(raw) : raw).replace(NOISE, '').trimEnd();
    const text = line.trimStart();
    const indent = line.slice(0, line.length - text.length).replaceAll('\t', '    ').length;
    if (this.#readYaml(line, text, indent)) return;
    if (BAIL_OUT.test(text)) {
      if (!this.#hasBailed) this.#bailOuts.push(text);
      this.#hasBailed = true;
    } else if (indent % INDENT !== 0 || !this.#readTap(text, indent / INDENT)) {
      this.#readOther(line, text, indent);
    }
  }

  #readYaml(line: string, text: string, indent: number): boolean {
    const last = this.#last;
    if (!last) return false;
    if (this.#yamlIndent === undefined) {
      if (text !== '---' || indent <= last.indent || last.point.yaml) return false;
      [this.#yamlIndent, last.point.yaml] = [indent, []];
      return true;
    }
    const isEnd = text === '...' && indent <= this.#yamlIndent;
    // Some writers forget the `...`, and that must not hide the tests after it.
    const isOutside = text !== '' && indent <= last.indent;
    if (isEnd || isOutside) [this.#yamlIndent, this.#last] = [undefined, undefined];
    else this.#keep(last.point.yaml ?? [], line);
    return isEnd || !isOutside;
  }

  #keep(lines: string[], line: string): void {
    if (this.#last) checkHeld((this.#last.size += line.length + 1), 'the diagnostics of a test');
    lines.push(line);
  }

  /** Returns whether the line is one of TAP's own. */
  #readTap(text: string, depth: number): boolean {
    const position = (this.#levels[depth]?.numbers.length ?? 0) + 1;
    const line = pointIn(text, position);
    if (line) {
      const subtests = this.#moveTo(depth, { forPoint: true });
      const { plan, numbers, isOver } = this.#level;
      if (depth === 0 && (isOver || (line.number === 1 && plan === numbers.length)))
        this.#endDocument();
      this.#add(Object.assign(line.point, { subtests }), line.number);
      this.#level.opener = line.opens ? line.point : undefined;
      this.#last = { point: line.point, indent: depth * INDENT, size: 0 };
      return true;
    }
    const [plan, subtest] = [PLAN.exec(text), SUBTEST.exec(text)];
    if (plan) this.#readPlan(Number(plan[1]), depth);
    else if (subtest) this.#announce(unescaped(subtest[1] ?? ''), depth);
    else if (text === '}' && this.#levels[depth]?.opener) this.#moveTo(depth);
    else if (!VERSION.test(text)) return false;
    else if (depth === 0 && !this.#isFresh) this.#endDocument();
    this.#last = undefined;
    return true;
  }

  get #isFresh(): boolean {
    const { plan, numbers } = this.#level;
    return this.#levels.length === 1 && plan === undefined && numbers.length === 0;
  }

  #readPlan(plan: number, depth: number): void {
    this.#moveTo(depth);
    if (this.#level.plan !== undefined) {
      if (depth === 0) this.#endDocument();
      else this.#report('a subtest has two plans');
    }
    this.#level.plan = plan;
    this.#level.isOver = this.#level.numbers.length > 0;
  }

  /** The comment stands at the level of the point to come, or for older writers one further in. */
  #announce(name: string, depth: number): void {
    const level = this.#levels[depth] ?? this.#level;
    if (level.announced === undefined || level === this.#levels[depth]) level.announced = name;
    else {
      this.#moveTo(depth);
      this.#level.announced = name;
    }
  }

  #readOther(line: string, text: string, indent: number): void {
    const last = this.#last;
    const isComment = text.startsWith('#');
    if (last && !last.point.ok && (isComment ? !TOTAL.test(text) : indent > last.indent)) {
      this.#keep((last.point.remarks ??= []), isComment ? text.slice(1) : line);
    } else if (!isComment) this.#stray.addLine(this.#line, line);
  }

  #add(point: Point, number?: number): void {
    const level = this.#level;
    if (this.#levels.length === 1) this.#ready.push(...level.points.splice(0));
    level.points.push(point);
    level.numbers.push(number ?? level.numbers.length + 1);
    level.announced = undefined;
  }

  /** Opens or closes subtests. `forPoint` says that a point comes, and returns those that are its. */
  #moveTo(depth: number, { forPoint = false } = {}): Point[] | undefined {
    if (depth > MAX_JSON_DEPTH) {
      throw new Unreadable(
        `its subtests are nested deeper than the limit of ${MAX_JSON_DEPTH} levels`,
      );
    }
    while (this.#levels.length <= depth) this.#levels.push(new Level());
    while (this.#levels.length > depth + 1) {
      const { points: subtests, fault } = this.#levels.pop() as Level;
      const parent = this.#level;
      if (fault) this.#report(`in a subtest, ${fault}`);
      if (parent.opener) {
        parent.opener.subtests = subtests;
        parent.opener = undefined;
      } else if (forPoint && this.#levels.length === depth + 1) return subtests;
      else {
        this.#report('a subtest has no "ok" or "not ok" of its own');
        this.#add({ ok: true, name: parent.announced || 'subtest', subtests });
      }
    }
    return undefined;
  }

  /** Another may follow, where files were joined. */
  #endDocument(): void {
    this.#moveTo(0);
    const { points, fault, announced } = this.#level;
    if (fault) this.#report(announced ? `${fault}; the last to start was "${announced}"` : fault);
    this.#ready.push(...points);
    this.#levels = [new Level()];
    this.#hasBailed = false;
  }

  /** After `Bail out!` no plan is met, and the cause is known. */
  #report(reason: string): void {
    if (!this.#hasBailed) this.#damage.addAtLine(this.#line, reason);
  }
}
