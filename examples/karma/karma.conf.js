module.exports = (config) => {
  config.set({
    frameworks: ['jasmine'],
    files: ['src/*.js', 'test/*.spec.js'],
    // With karma-chrome-launcher among the plugins, try `--browsers ChromeHeadless`.
    browsers: ['jsdom'],
    listenAddress: '127.0.0.1',
    hostname: '127.0.0.1',
    singleRun: true,

    plugins: [require('karma-jasmine'), require('karma-jsdom-launcher'), require('testwire/karma')],
    reporters: ['dots', 'subunit'],
    subunitReporter: { tags: ['widgets'] },
  });
};
