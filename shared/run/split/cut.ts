/** Cuts files no finer than the balance needs, since each part loads and sets up its files anew. */
import { sum, type FileInPieces, type Piece } from './pieces.js';
import { plan } from './plan.js';

/** The sizes of cut to try, as fractions of an even part. The first leaves every file whole. */
const SIZES = [Infinity, 1, 1 / 2, 1 / 3, 1 / 4, 1 / 8, 1 / 16, 1 / 32];
/** A finer cut has to shorten the slowest part by more than the noise in the timings. */
const WORTHWHILE = 0.98;

/** Neighbouring pieces of a file, and the index of their part. */
export interface Cut extends Piece {
  readonly file: FileInPieces;
  readonly part: number;
}

function joinedUpTo(limit: number, pieces: readonly Piece[]): Piece[] {
  const joined: { tests: string[]; weight: number }[] = [];
  for (const { tests, weight } of pieces) {
    let last = joined.at(-1);
    if (!last || last.weight + weight > limit) joined.push((last = { tests: [], weight: 0 }));
    for (const test of tests) last.tests.push(test);
    last.weight += weight;
  }
  return joined;
}

function deal(files: readonly FileInPieces[], limit: number, taken: readonly number[]): Cut[] {
  const cuts = files.flatMap((file) =>
    joinedUpTo(limit, file.pieces).map((cut, at) => ({
      ...cut,
      file,
      name: `${file.unit}\0${at}`,
    })),
  );
  const weights = new Map(cuts.map(({ name, file, weight }) => [name, file.setup + weight]));
  const parts = plan(weights, taken.length, taken);
  return cuts.map((cut) => ({ ...cut, part: parts.get(cut.name) ?? 0 }));
}

/** Cuts of one file that meet in a part share its setup. */
function slowestPart(cuts: readonly Cut[], taken: readonly number[]): number {
  const loads = taken.map((load, index) => {
    const own = cuts.filter(({ part }) => part === index);
    const files = [...new Set(own.map(({ file }) => file))];
    return load + sum(own.map(({ weight }) => weight)) + sum(files.map(({ setup }) => setup));
  });
  return Math.max(...loads);
}

/** `taken` has an entry for each part: what the other packages of a monorepo have put there. */
export function cutAndPlan(files: readonly FileInPieces[], taken: readonly number[]): Cut[] {
  const own = files.map(({ setup, pieces }) => setup + sum(pieces.map(({ weight }) => weight)));
  const evenPart = (sum(own) + sum(taken) || 1) / taken.length;
  const plans = SIZES.map((size) => {
    const cuts = deal(files, size * evenPart, taken);
    return { cuts, slowest: slowestPart(cuts, taken) };
  });
  return plans.reduce((best, finer) => (finer.slowest < best.slowest * WORTHWHILE ? finer : best))
    .cuts;
}
