export const errorBp = quote => 1e4 * (quote.modelVol - quote.marketVol);

/** The quotes as a Map from tenor to that expiry's quotes, both in rising order. */
export function byExpiry(quotes) {
  return groupBy([...quotes].sort((a, b) => a.time - b.time || a.strike - b.strike), quote => quote.tenor);
}

export function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) groups.set(keyOf(item), [...groups.get(keyOf(item)) ?? [], item]);
  return groups;
}

/** Where a pillar sits across the smile: its put delta, roughly, from 0 to 100. */
export function pillarPosition(pillar) {
  const [, delta, side] = /^(\d+)([CP])$/.exec(pillar) ?? [];
  return side === "P" ? +delta : side === "C" ? 100 - delta : 50;
}

export const pillarsOf = quotes =>
  [...new Set(quotes.map(quote => quote.pillar))].sort((a, b) => pillarPosition(a) - pillarPosition(b));
