// Runs our command and its peer's in turn, so that a drifting machine affects both alike.
//
// A comparison has a `name`, the `files` of its project, an optional `prepare` command, the two
// sides `ours` and `peer`, and perhaps a number of `rounds`. A side has a shell `command`, the
// `status` that it ends with if not 0, and `shows`: a command that succeeds if the work was done.
import { execSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

const ROUNDS = 9;

export function createProject(sandbox, files) {
  const cwd = fs.mkdtempSync(path.join(sandbox, 'bench-'));
  for (const [file, content] of Object.entries({ 'package.json': '{}', ...files })) {
    fs.mkdirSync(path.dirname(path.join(cwd, file)), { recursive: true });
    fs.writeFileSync(path.join(cwd, file), content);
  }
  const modules = path.join(sandbox, 'node_modules');
  const PATH = `${modules}/.bin${path.delimiter}${process.env.PATH}`;
  return { cwd, env: { PATH, NODE_PATH: modules, HOME: cwd, LANG: 'C.UTF-8' } };
}

export function measure(project, { command, status = 0 }) {
  const line = `exec time -q -f '%U %S %M' -o usage ${command} > stdout`;
  const began = performance.now();
  const result = spawnSync('sh', ['-c', line], { ...project, maxBuffer: Infinity });
  const wall = (performance.now() - began) / 1000;
  if (result.status !== status) {
    throw new Error(`"${command}" ended with ${result.status}:\n${result.stderr}`);
  }
  const usage = fs.readFileSync(path.join(project.cwd, 'usage'), 'utf8');
  const [user, system, kibibytes] = usage.split(' ').map(Number);
  return { wall, cpu: user + system, memory: kibibytes / 1024 };
}

export function compare(sandbox, { files, prepare, ours, peer, rounds = ROUNDS }) {
  const project = createProject(sandbox, files?.());
  if (prepare) execSync(prepare, project);
  // The first run fills the caches, and is checked but not counted.
  for (const side of [ours, peer]) {
    measure(project, side);
    execSync(side.shows, project);
  }
  const pairs = Array.from({ length: Number(process.env.BENCH_ROUNDS ?? rounds) }, (_, round) => {
    const order = round % 2 ? Object.entries({ ours, peer }) : Object.entries({ peer, ours });
    return Object.fromEntries(order.map(([name, side]) => [name, measure(project, side)]));
  });
  fs.rmSync(project.cwd, { recursive: true });
  return pairs;
}

function median(numbers) {
  return numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
}

export const TABLE_HEAD = `| Work | Peer | Seconds | Ratio (range) | CPU | MiB |
| --- | --- | --- | --- | --- | --- |`;

export function tableRow({ name, peer }, pairs) {
  const both = (key, digits) =>
    ['ours', 'peer'].map((side) => median(pairs.map((x) => x[side][key])).toFixed(digits));
  const ratios = (key) => pairs.map((pair) => pair.ours[key] / pair.peer[key]);
  const show = (ratio) => ratio.toFixed(ratio < 0.2 ? 3 : 2);
  const wall = ratios('wall');
  const cells = [
    name,
    peer.name,
    both('wall', 2).join('/'),
    `${show(median(wall))} (${show(Math.min(...wall))}–${show(Math.max(...wall))})`,
    show(median(ratios('cpu'))),
    both('memory', 0).join('/'),
  ];
  return `| ${cells.join(' | ')} |`;
}
