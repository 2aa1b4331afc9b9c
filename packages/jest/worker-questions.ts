/**
 * Lets a framework's worker ask the driver a question, such as which tests to run. Only the driver
 * can tell, since `normalize` may be a function, and functions do not cross into workers.
 */
import { connect, createServer, type Socket } from 'node:net';
import path from 'node:path';

function readJson(socket: Socket): Promise<unknown> {
  return new Promise<string>((resolve, reject) => {
    let text = '';
    socket.setEncoding('utf8');
    socket.on('data', (chunk: string) => (text += chunk));
    socket.on('end', () => resolve(text)).on('error', reject);
  }).then((text): unknown => JSON.parse(text));
}

/** Returns the address to ask at. The server does not keep the process alive. */
export async function answerQuestions(
  scratchDir: string,
  answer: (question: never) => unknown,
): Promise<string> {
  const file = path.join(scratchDir, 'ask');
  const address = process.platform === 'win32' ? path.join('\\\\?\\pipe', file) : file;
  const server = createServer({ allowHalfOpen: true }, (socket) => {
    readJson(socket)
      .then(async (question) => socket.end(JSON.stringify(await answer(question as never))))
      .catch(() => socket.destroy());
  });
  await new Promise<void>((resolve, reject) => server.on('error', reject).listen(address, resolve));
  server.unref();
  return address;
}

export function askDriver<Answer>(address: string, question: unknown): Promise<Answer> {
  return readJson(connect(address).end(JSON.stringify(question))) as Promise<Answer>;
}
