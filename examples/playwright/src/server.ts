import { createServer, type Server } from 'node:http';
import { text } from 'node:stream/consumers';

/** POST a URL to get a short path for it. GET that path to be sent there. */
export function createShortener(): Server {
  const targets = new Map<string | undefined, string>();

  return createServer(async (request, response) => {
    if (request.method !== 'POST') {
      const location = targets.get(request.url);
      response.writeHead(location ? 302 : 404, location ? { location } : {}).end();
      return;
    }
    const target = await text(request);
    if (!URL.canParse(target)) {
      response.writeHead(400).end('That is not a URL');
      return;
    }
    const short = `/${targets.size.toString(36)}`;
    targets.set(short, new URL(target).href);
    response.writeHead(201).end(short);
  });
}
