/** Deals weighted units into parts so that the heaviest part is as light as we can make it. */

/** Bounds the search, and by a count and not a time, since every machine must stop alike. */
const MAX_COMPARISONS = 2_000_000;

interface Unit {
  readonly name: string;
  readonly weight: number;
}

interface Bin {
  readonly units: Unit[];
  load: number;
}

interface Trade {
  readonly other: Bin;
  readonly give: Unit;
  readonly take: Unit | undefined;
}

function move(unit: Unit, from: Bin | undefined, to: Bin): void {
  from?.units.splice(from.units.indexOf(unit), 1);
  if (from) from.load -= unit.weight;
  to.units.push(unit);
  to.load += unit.weight;
}

/** The move or swap that lightens the heaviest bin most without making another as heavy. */
function bestTrade(heaviest: Bin, bins: readonly Bin[]): Trade | undefined {
  let best: Trade | undefined;
  let lowest = heaviest.load;
  for (const other of bins) {
    if (other === heaviest) continue;
    for (const take of [undefined, ...other.units]) {
      for (const give of heaviest.units) {
        const shift = give.weight - (take?.weight ?? 0);
        const peak = Math.max(heaviest.load - shift, other.load + shift);
        if (peak < lowest) [best, lowest] = [{ other, give, take }, peak];
      }
    }
  }
  return best;
}

/**
 * Gives each name the index of its part, from 0. The order of `weights` makes no difference.
 * `taken` is what each part weighs already.
 */
export function plan(
  weights: ReadonlyMap<string, number>,
  count: number,
  taken: readonly number[] = [],
): Map<string, number> {
  const units = [...weights]
    .map(([name, weight]) => ({ name, weight: Math.max(1, Math.round(weight)) }))
    .sort((a, b) => b.weight - a.weight || (a.name < b.name ? -1 : 1));
  const bins = Array.from(
    { length: Math.max(taken.length, Math.min(count, units.length)) },
    (_, index): Bin => ({
      units: [],
      load: taken[index] ?? 0,
    }),
  );
  for (const unit of units)
    move(
      unit,
      undefined,
      bins.reduce((a, b) => (b.load < a.load ? b : a)),
    );

  for (let budget = MAX_COMPARISONS; bins.length > 1;) {
    const heaviest = bins.reduce((a, b) => (b.load > a.load ? b : a));
    budget -= heaviest.units.length * units.length;
    const trade = budget > 0 ? bestTrade(heaviest, bins) : undefined;
    if (!trade) break;
    move(trade.give, heaviest, trade.other);
    if (trade.take) move(trade.take, trade.other, heaviest);
  }
  return new Map(bins.flatMap((bin, index) => bin.units.map(({ name }) => [name, index] as const)));
}
