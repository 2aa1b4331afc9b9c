/** Reads JUnit XML. It has no specification, so this follows what its common writers do. */
import {
  ERROR_TOKEN,
  isFailure,
  tracebackOf,
  type Place,
  type ScopeTime,
  type TestError,
  type TestResult,
} from '../../../../shared/model/events.js';
import { interruptedResult } from '../../../../shared/model/unfinished.js';
import { checkHeld } from '../../../../shared/subunit/limits.js';
import { count } from '../../describe.js';
import type { Damage } from '../damage.js';
import { refuseForeign } from '../foreign.js';
import { fileFrom, Ids, tokensOf } from '../identify.js';
import { amountIn, Clock, instantIn } from '../times.js';
import { caseNames, suiteNames, type SuiteNames } from './naming.js';
import { errorOf, isAttempt, isProblem, outcomeOf, outputOf, type Element } from './test-case.js';
import { XmlParser, type Attributes, type XmlHandler } from './xml.js';

/** Markup within these is part of their text. */
const HOLDS_TEXT = new Set([
  'failure',
  'error',
  'skipped',
  'system-out',
  'system-err',
  'stackTrace',
  'property',
]);
const HOLDS_RESULTS = new Set(['testsuites', 'testsuite', 'testcase']);
/** Node's runner gives its totals in comments, and they count failures that have no element. */
const NODE_TOTAL = /^ (?:fail|cancelled) (\d+) $/;

const NO_SUITE: SuiteNames = { attributes: {}, titles: [] };

interface Suite {
  readonly names: SuiteNames;
  /** The failures and errors that it counts. */
  claimed: number;
  /** Failures in it that do not fail the run, such as those of a flaky test. Some writers count them. */
  excused: number;
  hasFailed: boolean;
  isTimed: boolean;
}

/** The place of a failure outside tests ends with a title that says so. */
function scopeOf(place: Place): Place {
  const titles = place.titles?.filter((title) => title !== ERROR_TOKEN) ?? [];
  return { ...place, titles: [...titles, ERROR_TOKEN] };
}

export class JunitReader implements XmlHandler {
  readonly #xml: XmlParser;
  readonly #clock: Clock;
  readonly #ids = new Ids();
  /** For each open tag, the element that takes its text and its children. */
  readonly #open: Element[] = [];
  readonly #suites: Suite[] = [];
  #results: TestResult[] = [];
  #rootFile: string | undefined;

  constructor(damage: Damage, clock: Clock, firstLine: number) {
    this.#xml = new XmlParser(this, damage, firstLine);
    this.#clock = clock;
  }

  write(text: string): TestResult[] {
    this.#xml.write(text);
    const results = this.#results;
    this.#results = [];
    return results;
  }

  end(): TestResult[] {
    this.#xml.end();
    while (this.#open.length > 0) this.close({ isCut: true });
    return this.#results;
  }

  open(name: string, attributes: Attributes): void {
    const parent = this.#open.at(-1);
    const isSuite = name === 'testsuite' || name === 'testsuites';
    if (!parent && !isSuite) refuseForeign(`XML with the root <${name}>`);
    const element: Element = { name, attributes, children: [], text: '' };
    const isKnown = HOLDS_RESULTS.has(name) || HOLDS_TEXT.has(name) || isAttempt(element);
    // An element such as <properties> only wraps others, which go to its parent.
    if (parent && (!isKnown || HOLDS_TEXT.has(parent.name))) {
      this.#open.push(parent);
      return;
    }
    this.#open.push(element);
    if (isSuite) this.#openSuite(element);
    else if (name !== 'testcase') parent?.children.push(element);
  }

  text(text: string): void {
    const element = this.#open.at(-1);
    if (!element) return;
    if (!HOLDS_RESULTS.has(element.name)) {
      element.text += text;
      checkHeld(element.text.length, `a <${element.name}>`);
    } else if (this.#xml.hasDoctype && /&[^\s&;]+;/.test(text)) {
      this.#xml.report('an entity stands where results belong, and entities are never expanded');
    }
  }

  comment(text: string): void {
    const [root, inner] = this.#suites;
    const total = Number(NODE_TOTAL.exec(text)?.[1] ?? 0);
    if (!root || inner || total === 0) return;
    // Unlike its attributes, they leave out the todos that failed.
    [root.claimed, root.excused] = [root.claimed + total, 0];
  }

  close(how?: { isCut: true }): void {
    const element = this.#open.pop();
    if (!element || element === this.#open.at(-1) || !HOLDS_RESULTS.has(element.name)) return;
    if (element.name !== 'testcase') this.#closeSuite(element);
    else if (how?.isCut && !element.children.some(isProblem)) this.#interrupt(element);
    else this.#closeCase(element);
  }

  get #suite(): Suite {
    return this.#suites.at(-1) as Suite;
  }

  #openSuite({ name, attributes }: Element): void {
    const parent = this.#suites.at(-1)?.names;
    if (!parent) this.#rootFile = undefined;
    if (attributes.name === 'Root Suite') this.#rootFile = attributes.file;
    // The name of <testsuites> is that of a tool or a run, and no part of any test's.
    const naming = name === 'testsuite' ? attributes : { ...attributes, name: undefined };
    this.#suites.push({
      names: suiteNames(naming, parent, this.#rootFile),
      claimed: amountIn(attributes.failures) + amountIn(attributes.errors),
      excused: 0,
      hasFailed: false,
      isTimed: false,
    });
    this.#clock.now = instantIn(attributes.timestamp) ?? this.#clock.now;
  }

  #closeCase(element: Element): void {
    const { attributes, children } = element;
    const suite = this.#suite;
    const outcome = outcomeOf(element);
    const { start, stop } = this.#clock.take(amountIn(attributes.time) * 1000);
    // pytest makes a case of a module that does not load.
    const isModule = !attributes.classname && outcome.errors?.[0]?.message === 'collection failure';
    const entry = isModule ? 'scope' : outcome.entry;
    const names = caseNames(attributes, isModule ? NO_SUITE : suite.names);
    const place = entry ? scopeOf(names.place) : names.place;
    const id = entry
      ? this.#ids.ofScope(tokensOf(place).slice(0, -1))
      : this.#ids.ofTest(names.tokens);
    const { status, tags, attachments } = outcome;
    const result = { id, place, status, tags, attachments, start, stop, foreign: true };
    const timings = suite.isTimed ? undefined : this.#timeOfFile(suite, place.file);
    const isPlain = children.length === 0 && !timings;
    this.#results.push(isPlain ? result : { ...outcome, ...result, entry, timings });

    if (isFailure(status)) suite.hasFailed = true;
    else if (!isPlain) suite.excused += children.filter((x) => isAttempt(x) || isProblem(x)).length;
  }

  /** A suite that is a file has the time of its loading and hooks too. */
  #timeOfFile(suite: Suite, file: string | undefined): ScopeTime[] | undefined {
    const { attributes, titles, project } = suite.names;
    const duration = amountIn(attributes.time) * 1000;
    suite.isTimed = true;
    const isFile = file !== undefined && fileFrom(titles.at(-1) ?? '') === file;
    return isFile && duration > 0 ? [{ project, file, duration }] : undefined;
  }

  #interrupt({ attributes, children }: Element): void {
    const { place, tokens } = caseNames(attributes, this.#suite.names);
    const test = { id: this.#ids.ofTest(tokens), place, tags: [], start: this.#clock.now };
    const result = interruptedResult(test, 'the XML ends within this <testcase>');
    this.#results.push({ ...result, attachments: [...result.attachments, ...outputOf(children)] });
    this.#suite.hasFailed = true;
  }

  #closeSuite({ name, attributes, children }: Element): void {
    const { names, claimed, excused, hasFailed } = this.#suite;
    const errors: TestError[] = children.filter(isProblem).map(errorOf);
    if (errors.length === 0 && !hasFailed && claimed > excused) {
      const text = `The <${name}> counts ${count(claimed, 'failure')}, but shows none`;
      errors.push({ id: 'Error', message: text, text });
    }
    if (errors.length > 0) {
      const titles = names.titles.length > 0 ? names.titles : [attributes.name || 'junit'];
      this.#results.push({
        id: this.#ids.ofScope(titles),
        place: scopeOf({ titles }),
        status: 'fail',
        entry: 'scope',
        foreign: true,
        tags: [],
        ...this.#clock.take(0),
        attachments: [...tracebackOf(errors), ...outputOf(children)],
        errors,
      });
    }
    this.#suites.pop();
    const parent = this.#suites.at(-1);
    if (!parent) return;
    parent.hasFailed ||= hasFailed || errors.length > 0;
    parent.excused += excused;
  }
}
