module.exports = (config) => {
  config.set({
    frameworks: ['jasmine'],
    plugins: [
      require('karma-jasmine'),
      require('karma-chrome-launcher'),
      require('karma-jasmine-html-reporter'),
      require('testwire/karma'),
    ],
    reporters: ['progress', 'kjhtml', 'subunit'],
    restartOnFileChange: true,

    listenAddress: '127.0.0.1',
    hostname: '127.0.0.1',
    browsers: ['Headless'],
    customLaunchers: {
      // Any free port, so that several runs can start their browsers at once.
      Headless: { base: 'ChromeHeadless', flags: ['--remote-debugging-port=0'] },
    },
  });
};
