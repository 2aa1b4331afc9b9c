/** @type {import('jest').Config} */
module.exports = {
  reporters: ['default', ['testwire/jest', { outputFile: 'jest.subunit', tags: ['unit'] }]],
};
