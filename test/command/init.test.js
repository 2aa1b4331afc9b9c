import { describe, expect, test } from 'vitest';
import { needs } from '../support/programs.js';
import { Project } from '../support/project.js';

async function init(files, ...args) {
  const project = new Project(files);
  const result = await project.testwire(['init', ...args]);
  const setting = (name) => new RegExp(`^${name}=(.*)`, 'm').exec(project.read('.testr.conf'))[1];
  return { ...result, project, setting };
}

describe.concurrent('init', () => {
  test('finds the framework, and never overwrites', async () => {
    const { project, setting } = await init({
      'package.json': '\ufeff{ "devDependencies": { "jest": "30" } }',
    });
    const command = 'npx --no-install testwire jest --format subunit --ascii $LISTOPT $IDOPTION';
    expect(setting('test_command')).toBe(command);
    const [group] = new RegExp(setting('group_regex')).exec(
      'web.src/three.js/a.test.tsx.uses b.js',
    );
    expect(group).toBe('web.src/three.js/a.test.tsx');

    const { code, stderr } = await project.testwire(['init', 'mocha']);
    expect(stderr).toContain('.testr.conf exists and was left alone');
    expect([code, setting('test_command')]).toEqual([2, command]);
  });

  test.for([
    [{ 'vitest.config.ts': '', 'playwright.config.ts': '' }, [], 'uses vitest and playwright'],
    [{}, ['npm', 'test'], 'or a command after "--"'],
    [{}, ['--', 'sh', '-c', 'a\nb'], 'Put the command in a script'],
  ])('refuses %j with %j', async ([files, args, message]) => {
    const { code, stderr, project } = await init(files, ...args);
    expect(stderr).toContain(message);
    expect([code, project.has('.testr.conf')]).toEqual([2, false]);
  });

  test("uses Yarn under Plug'n'Play, and warns of a Playwright that cannot select", async () => {
    const { setting, stderr, code } = await init({
      '.pnp.cjs': '',
      'playwright.config.ts': '',
      'node_modules/@playwright/test/package.json': '{ "version": "1.55.1" }',
    });
    expect(setting('test_command')).toMatch(/^yarn run testwire playwright /);
    expect(stderr).toContain('needs Playwright 1.62 or later, and this project has 1.55.1');
    expect(code).toBe(0);
  });

  test.for([
    ['"builder": "@angular-devkit/build-angular:karma"', 'Cart'],
    ['"builder": "@angular/build:unit-test", "options": { "runner": "karma" }', 'Cart'],
    ['"builder": "@angular/build:unit-test"', 'Cart.a.spec.ts'],
  ])('goes through ng test for %s', async ([target, group]) => {
    const { setting, stdout } = await init({
      'angular.json': `// A comment\n{ "projects": { "p": { "architect": { "test": { ${target} } } } } }`,
      'package.json': '{ "devDependencies": { "karma": "6", "vitest": "4" } }',
    });
    expect(setting('test_command')).toBe(
      'npx --no-install testwire run --format subunit --ascii $LISTOPT $IDOPTION -- ng test --watch=false',
    );
    expect(new RegExp(setting('group_regex')).exec('Cart.a.spec.ts.adds')[0]).toBe(group);
    expect(stdout).not.toContain('reporter');
  });

  test('writes a command whose words reach it unchanged through testr', async (context) => {
    needs(context, 'testr');
    const words = [
      'a b',
      "it's",
      '"$HOME"',
      '$IDFILE',
      '100%',
      '%(x)s',
      '; echo #',
      '\\1*',
      '',
      '--',
    ];
    const record = `require('fs').writeFileSync('words.json', JSON.stringify(process.argv.slice(2)));`;
    const { project } = await init({ 'record.js': record }, '--', 'node', 'record.js', ...words);
    await project.run(['testr', 'init']);
    await project.run(['testr', 'run']);
    expect(project.json('words.json')).toEqual(words);
  });
});
