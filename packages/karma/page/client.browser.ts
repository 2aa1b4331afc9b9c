/** Runs in the browser, after Karma's adapter for the test framework and before any test file. */
import { followJasmine, type Jasmine } from './jasmine.js';
import { followMocha, type MochaLibrary } from './mocha.js';
import { Page, type KarmaContext } from './page.js';
import { followQUnit, type QUnit } from './qunit.js';

const { __karma__, jasmine, Mocha, QUnit } = window as unknown as {
  __karma__: KarmaContext;
  jasmine?: Jasmine;
  Mocha?: MochaLibrary;
  QUnit?: QUnit;
};

if (__karma__.config?.testwire) {
  const { testwire, totalShards } = __karma__.config;
  const page = new Page(__karma__, testwire.mode);
  if (testwire.framework === 'jasmine' && jasmine) {
    followJasmine(page, jasmine, { sharded: Boolean(totalShards) });
  }
  if (testwire.framework === 'mocha' && Mocha) followMocha(page, Mocha);
  if (testwire.framework === 'qunit' && QUnit) followQUnit(page, QUnit);
}
