import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import importDirections from './scripts/import-directions.js';

/** Each package, and the third-party modules that it may import. */
const packages = {
  vitest: ['vitest'],
  jest: ['jest', 'jest-[a-z-]+', '@jest/[a-z-]+'],
  mocha: ['mocha'],
  karma: ['karma'],
  playwright: ['@playwright/test'],
  node: [],
  bryton: [],
  reports: ['sax'],
  views: [],
  page: [],
  cli: ['commander'],
};

function allowImports(files, modules, ...patterns) {
  const allowed = ['\\.', 'node:', ...modules.map((name) => `${name}(/|$)`)].join('|');
  const thirdParty = {
    regex: `^(?!${allowed})`,
    message: 'Loading a reporter loads no third-party code but its framework.',
  };
  return {
    files,
    rules: { 'no-restricted-imports': ['error', { patterns: [thirdParty, ...patterns] }] },
  };
}

export default defineConfig(
  globalIgnores(['dist', '.versions', '**/test-results']),
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['shared/**/*.ts', 'packages/**/*.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { layout: { rules: { directions: importDirections } } },
    rules: {
      'layout/directions': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/switch-exhaustiveness-check': 'error',
    },
  },
  { files: ['examples/**/*.ts'], extends: [tseslint.configs.recommended] },
  {
    files: ['examples/**'],
    languageOptions: {
      globals: { ...globals.browser, ...globals.jest, ...globals.mocha, ...globals.jasmine },
    },
  },

  allowImports(['shared/**'], []),
  allowImports(['shared/model/**', 'shared/subunit/**', 'shared/bryton/**'], [], {
    regex: '^node:(fs|net|child_process)',
    message: 'The model and the codecs are pure.',
  }),
  Object.entries(packages).map(([name, modules]) => allowImports([`packages/${name}/**`], modules)),
);
