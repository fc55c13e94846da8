/** @type {(quote: FittedQuote) => number} */
export const errorBp = quote => 1e4 * (quote.modelVol - quote.marketVol);

/**
 * The quotes as a Map from tenor to that expiry's quotes, both in rising order.
 * @type {(quotes: FittedQuote[]) => Map<string, FittedQuote[]>}
 */
export function byExpiry(quotes) {
  return groupBy(
    [...quotes].sort((a, b) => a.time - b.time || a.strike - b.strike),
    quote => quote.tenor,
  );
}

/** @type {<T>(items: T[], keyOf: (item: T) => string) => Map<string, T[]>} */
export function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return groups;
}

/**
 * Where a pillar sits across the smile: its put delta, roughly, from 0 to 100.
 * @type {(pillar: string) => number}
 */
export function pillarPosition(pillar) {
  const [, delta, side] = /^(\d+)([CP])$/.exec(pillar) ?? [];
  return side === "P" ? +delta : side === "C" ? 100 - +delta : 50;
}

/** @type {(quotes: FittedQuote[]) => string[]} */
export const pillarsOf = quotes =>
  [...new Set(quotes.map(quote => quote.pillar))].sort((a, b) => pillarPosition(a) - pillarPosition(b));
