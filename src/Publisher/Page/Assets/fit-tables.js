import { el, empty, num, table } from "./dom.js";
import { fixed, percent, signed, significant, words } from "./format.js";
import { byExpiry, errorBp, pillarsOf } from "./quotes.js";
import { capVol } from "./rate-charts.js";

const defaultToleranceBp = 5;

/** @type {(model: Model) => number} */
export const toleranceBp = model => model.provenance?.settings?.calibration?.toleranceBp ?? defaultToleranceBp;

/**
 * Model less market vol by expiry and delta. A cell's shade grows with its share of the tolerance.
 * @type {(model: Model) => Child}
 */
export function errorTable(model) {
  const quotes = model.fit.quotes;
  if (!quotes.length) return empty("This model lists no option quotes.");
  const pillars = pillarsOf(quotes);
  const cell = quote => {
    if (!quote?.modelVol) return el("td.num.muted", "·");
    const share = Math.abs(errorBp(quote)) / toleranceBp(model);
    return el(
      "td",
      {
        class: `num error ${errorBp(quote) < 0 ? "under" : "over"}${share > 1 ? " breach" : ""}`,
        style: `--share: ${Math.sqrt(Math.min(share, 1)).toFixed(2)}`,
        title:
          `market ${percent(quote.marketVol, 3)}, model ${percent(quote.modelVol, 3)}, ` +
          `strike ${significant(quote.strike, 5)}`,
      },
      signed(errorBp(quote), 1),
    );
  };
  return table(
    ["Expiry", ...pillars.map(pillar => `#${pillar}`)],
    [...byExpiry(quotes)].map(([tenor, smile]) =>
      el(
        "tr",
        el("th", { scope: "row" }, tenor),
        pillars.map(pillar => cell(smile.find(quote => quote.pillar === pillar))),
      ),
    ),
  );
}

/**
 * A document that leaves a date out reads as the first day of year 1.
 * @type {(date?: string) => string | null}
 */
export const givenDate = date => (date && !date.startsWith("0001") ? date : null);

/** @type {(model: Model) => Child} */
export const quoteTable = model =>
  table(
    ["Tenor", "Pillar", "Expiry", "Delivery", "#Strike", "#Market", "#Model", "#Error, bp", "#± bp"],
    [...byExpiry(model.fit.quotes).values()].flat().map(quote =>
      el(
        "tr",
        [quote.tenor, quote.pillar, givenDate(quote.expiry), givenDate(quote.delivery)].map(text =>
          el("td", text ?? "–"),
        ),
        num(significant(quote.strike, 6)),
        num(percent(quote.marketVol, 3)),
        num(percent(quote.modelVol, 3)),
        num(signed(errorBp(quote), 2)),
        num(fixed(quote.uncertaintyBp, 2)),
      ),
    ),
  );

/** @type {(model: Model) => Child} */
export const capTable = model =>
  model.fit.caps.length > 0 &&
  table(
    ["Cap", "Tenor", "Vol type", "#Strike", "#Market", "#Model"],
    model.fit.caps.map(cap =>
      el(
        "tr",
        [cap.currency, cap.tenor, words(cap.volType)].map(text => el("td", text)),
        num(percent(cap.strike, 3)),
        num(capVol(cap, cap.marketVol)),
        num(capVol(cap, cap.modelVol)),
      ),
    ),
  );
