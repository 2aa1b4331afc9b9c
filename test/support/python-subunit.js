// python-subunit, the reference implementation, in one process that lasts as long as this one.
import { spawn } from 'node:child_process';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { PYTHON } from './programs.js';

const waiting = [];
let python;

function call(name, value) {
  if (!python) {
    const script = path.join(import.meta.dirname, 'subunit_peer.py');
    python = spawn(PYTHON, [script], { stdio: ['pipe', 'pipe', 'inherit'] });
    createInterface(python.stdout).on('line', (line) => waiting.shift()(JSON.parse(line)));
    python.on('exit', () => waiting.splice(0).forEach((tell) => tell({ error: 'Python exited' })));
  }
  python.stdin.write(`${JSON.stringify({ call: name, value })}\n`);
  return new Promise((resolve, reject) => {
    waiting.push(({ value, error }) => (error ? reject(new Error(error)) : resolve(value)));
  });
}

export async function pythonDecode(bytes) {
  const packets = await call('decode', bytes.toString('base64'));
  return packets.map((x) => ({
    ...x,
    bytes: x.bytes === null ? null : Buffer.from(x.bytes, 'base64'),
  }));
}

export async function pythonEncode(packets) {
  const portable = packets.map((x) => ({ ...x, bytes: x.bytes?.toString('base64') }));
  return Buffer.from(await call('encode', portable), 'base64');
}
