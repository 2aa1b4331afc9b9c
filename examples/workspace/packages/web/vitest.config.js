export default {
  test: { reporters: ['default', 'testwire/vitest'] },
};
