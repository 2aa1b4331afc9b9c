import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** Each package, and the third-party modules that it may import. */
const packages = {
  vitest: ['vitest'],
  jest: ['jest', 'jest-[a-z-]+', '@jest/[a-z-]+'],
  mocha: ['mocha'],
  karma: ['karma'],
  playwright: ['@playwright/test'],
  bryton: [],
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

const coreStandsAlone = { regex: '/packages/', message: 'The core imports no package.' };

export default defineConfig(
  globalIgnores(['dist', '.versions', '**/test-results']),
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['shared/**/*.ts', 'packages/**/*.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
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

  allowImports(['shared/**'], [], coreStandsAlone),
  allowImports(['shared/subunit/**', 'shared/bryton/**'], [], coreStandsAlone, {
    regex: '^node:(fs|net|child_process)|/(sinks|process|command)/',
    message: 'Codecs are pure.',
  }),
  Object.entries(packages).map(([name, modules]) => {
    const others = Object.keys(packages).filter((other) => other !== name);
    return allowImports([`packages/${name}/**`], modules, {
      regex: `^(\\.\\./)+(packages/)?(${others.join('|')})/`,
      message: 'No package imports another; what two need belongs in the core.',
    });
  }),
);
