/** Runs in the browser, after Karma's adapter for the test framework and before any test file. */
import type { PageSettings } from '../protocol.js';
import { followJasmine } from './jasmine.js';
import { followMocha, type MochaLibrary } from './mocha.js';
import { Page, type KarmaContext } from './page.js';
import { followQUnit, type QUnit } from './qunit.js';

const globals = window as unknown as {
  __karma__: KarmaContext;
  jasmine?: unknown;
  Mocha?: MochaLibrary;
  QUnit?: QUnit;
};

/** Returns whether the framework that is followed is still the one in the page. */
function follow(page: Page, framework: PageSettings['framework']): () => boolean {
  const { __karma__, jasmine, Mocha, QUnit } = globals;
  if (framework === 'jasmine' && jasmine) followJasmine(page, __karma__);
  else if (framework === 'mocha' && Mocha) followMocha(page, Mocha);
  else if (framework === 'qunit' && QUnit) followQUnit(page, QUnit);
  else return () => false;
  return () => framework !== 'qunit' || globals.QUnit === QUnit;
}

/** Tests that we do not follow must not run in a listing or a selection. */
function stopStrayRuns(page: Page, karma: KarmaContext, isFollowed: () => boolean): void {
  const { start, info, result } = karma;
  const giveUp = (): void => {
    page.giveUp(`karma-${page.settings.framework}`, undefined, 'control of the tests');
  };
  const requireBegun = (): void => {
    if (page.begun) return;
    giveUp();
    throw new Error('testwire cannot list or select these tests');
  };
  karma.start = (...args) => (isFollowed() ? start.apply(karma, args) : giveUp());
  karma.info = (message) => {
    // An adapter announces its total before the first test.
    if ('total' in Object(message)) requireBegun();
    return info(message);
  };
  karma.result = (...args) => {
    requireBegun();
    return result.apply(karma, args);
  };
}

const { __karma__: karma } = globals;
if (karma.config?.testwire) {
  const page = new Page(karma, karma.config.testwire);
  const isFollowed = follow(page, page.settings.framework);
  if (page.chooses) stopStrayRuns(page, karma, isFollowed);
}
