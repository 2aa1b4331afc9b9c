export const PASS = `echo '{"success":true}'`;

export const sh = (body) => `#!/bin/sh\n${body}\n`;

export const prints = (verdict) => sh(`cat <<'END'\n${JSON.stringify(verdict)}\nEND`);

/** For a file named `.mjs`. The body starts on line 3. */
export const node = (body) =>
  `#!/usr/bin/env node\nimport * as bryton from 'testwire/bryton';\n${body}\n`;

export const lastLine = (text) => JSON.parse(text.trimEnd().split('\n').at(-1));
