import { builtFile } from '../../../shared/toolkit.js';
import type { Config } from '../internals.js';
import { TEST_FRAMEWORKS, type PageSettings } from '../protocol.js';

/** Puts our script into the page, right after the adapter. Other frameworks go without it. */
export function addClientScript({ files, client }: Config, mode: PageSettings['mode']): void {
  const frameworks = files.map(({ pattern }) => {
    const file = pattern.replaceAll('\\', '/');
    return TEST_FRAMEWORKS.find((name) => file.endsWith(`/karma-${name}/lib/adapter.js`));
  });
  // Each adapter replaces `__karma__.start`, so only the last one runs.
  const index = frameworks.findLastIndex(Boolean);
  const framework = frameworks[index];
  if (!framework) return;
  client.testwire = { framework, mode };
  const pattern = builtFile('karma-client.js').replaceAll('\\', '/');
  files.splice(index + 1, 0, { pattern, included: true, served: true, watched: false });
}
