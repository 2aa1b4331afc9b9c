/** The HTML around the results. The title is the only text from outside that is not inert data. */
import { createHash } from 'node:crypto';
import { terminalText } from '../../../shared/model/text.js';
import { NOTES_ID, RESULTS_CLASS } from './data.js';

export interface Assets {
  readonly script: string;
  readonly style: string;
}

/** A multiple of three, so that the pieces of base64 join up without padding. */
const BASE64_PIECE_BYTES = 3 << 18;

function escapeHtml(text: string): string {
  return terminalText(text).replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function hashSource(content: string): string {
  return `'sha256-${createHash('sha256').update(content).digest('base64')}'`;
}

/**
 * Only our script and style apply, and no string can become markup. Nothing is fetched but
 * pictures and videos from where the page itself is.
 */
function contentSecurityPolicy({ script, style }: Assets): string {
  return [
    "default-src 'none'",
    `script-src ${hashSource(script)}`,
    `style-src ${hashSource(style)}`,
    "img-src blob: data: file: 'self'",
    "media-src blob: file: 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
    "trusted-types 'none'",
  ].join('; ');
}

export function opening(title: string, assets: Assets): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${contentSecurityPolicy(assets)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="testwire">
<title>${escapeHtml(title)}</title>
<link rel="icon" href="data:,">
<style>${assets.style}</style>
</head>
<body>
<p id="loading">Loading the results. If this message stays, the file was cut short or its script
is blocked: download it, and open it in a browser.</p>
`;
}

/** Without a `<`, nothing in the JSON can end the element. */
function jsonElement(attribute: string, json: string): string {
  return `<script type="application/json" ${attribute}>${json.replaceAll('<', '\\u003c')}</script>\n`;
}

/** Takes each result as JSON. */
export function resultsElement(results: readonly string[]): string {
  return jsonElement(`class="${RESULTS_CLASS}"`, `[${results.join(',\n')}]`);
}

export function notesElement(notes: Iterable<string>): string {
  return jsonElement(`id="${NOTES_ID}"`, JSON.stringify([...notes].map((x) => terminalText(x))));
}

export function* bytesElement(id: string, bytes: Uint8Array): Generator<string> {
  yield `<script type="text/plain" id="${id}">`;
  for (let at = 0; at < bytes.length; at += BASE64_PIECE_BYTES) {
    yield Buffer.from(bytes.subarray(at, at + BASE64_PIECE_BYTES)).toString('base64');
  }
  yield '</script>\n';
}

/** The script comes last, so a file that is cut short shows no verdict rather than a wrong one. */
export function closing({ script }: Assets): string {
  return `<script>${script}</script>\n</body>\n</html>\n`;
}
