/** Tags as consumers need them: testr splits them at spaces, stackviz reads `worker…` as a lane. */
import { escapeControls } from './text.js';

const MAX_TAG_LENGTH = 1000;

export function isWorkerTag(tag: string): boolean {
  return /^worker-\d+$/.test(tag);
}

function clean(tag: string): string {
  const word = tag.trim().slice(0, MAX_TAG_LENGTH).replace(/\s+/g, '_');
  return escapeControls(word.replace(/^[-@]+/, ''));
}

/** With `allowLane`, the first `worker-N` is kept as it is. */
export function cleanTags(tags: readonly string[], { allowLane = false } = {}): string[] {
  const cleaned = tags.map(clean).filter(Boolean);
  const lane = allowLane ? cleaned.find(isWorkerTag) : undefined;
  const safe = cleaned.map((tag) => (tag !== lane && tag.startsWith('worker') ? `_${tag}` : tag));
  return [...new Set(safe)];
}
