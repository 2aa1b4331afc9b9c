const { formatDuration, parseDuration } = require('./duration.js');

describe('parseDuration', () => {
  test.each([
    ['45s', 45],
    ['1h30m', 5400],
  ])('reads %s', (text, seconds) => {
    expect(parseDuration(text)).toBe(seconds);
  });

  test('refuses other text', () => {
    expect(() => parseDuration('soon')).toThrow('Not a duration');
  });

  test.todo('reads days');
});

describe('formatDuration', () => {
  test('leaves out empty units', () => {
    expect(formatDuration(3605)).toBe('1h5s');
  });

  test.skip('rounds to whole seconds', () => {
    expect(formatDuration(1.6)).toBe('2s');
  });
});
