import { readFileSync } from 'node:fs';

const example = new URL('../../examples/angular/package.json', import.meta.url);
const { dependencies, devDependencies } = JSON.parse(readFileSync(example, 'utf8'));
const packages = { ...dependencies, ...devDependencies };
delete packages.testwire;

export default {
  angular: { node: 24, packages, tests: ['test/setups/angular'] },
};
