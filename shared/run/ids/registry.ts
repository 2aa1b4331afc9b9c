/** Makes names unique by numbering their repeats. */
import { ERROR_TOKEN, keyOf, type Place, type TestIdentity } from '../../model/events.js';
import { toAscii } from '../../model/text.js';

/** Ids are compared in ASCII, so that the `ascii` option cannot change their numbers. */
function claimKey(id: string, route: string | undefined): string {
  return keyOf({ id: toAscii(id), route });
}

export class IdRegistry {
  /** The file that holds each id. */
  readonly #owners = new Map<string, string>();
  /** Spares a search from `~2` when one name repeats thousands of times. */
  readonly #lastRepeat = new Map<string, number>();
  readonly #onCollision: (message: string) => void;
  #collided = false;

  /** `onCollision` hears of the first name that two files share. */
  constructor(onCollision: (message: string) => void) {
    this.#onCollision = onCollision;
  }

  claim(name: string, { file = '', route }: Place): string {
    const key = claimKey(name, route);
    const owner = this.#owners.get(key);
    if (owner === undefined && !name.endsWith(ERROR_TOKEN)) {
      this.#owners.set(key, file);
      return name;
    }

    if (owner !== undefined && owner !== file && !this.#collided) {
      this.#collided = true;
      this.#onCollision(
        `tests in ${owner} and ${file} share the id "${name}". They are numbered in the order ` +
          'that their files load, which can differ between runs.',
      );
    }
    let repeat = (this.#lastRepeat.get(key) ?? 1) + 1;
    while (this.#owners.has(`${key}~${repeat}`)) repeat++;
    this.#lastRepeat.set(key, repeat);
    this.#owners.set(`${key}~${repeat}`, file);
    return `${name}~${repeat}`;
  }

  release({ id, route }: TestIdentity): void {
    this.#owners.delete(claimKey(id, route));
    this.#lastRepeat.clear();
  }
}
