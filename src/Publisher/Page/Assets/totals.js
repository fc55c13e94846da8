import { el, empty, num, patch, table } from "./dom.js";
import { compact, fixed, serial, significant } from "./format.js";
import { fact } from "./model-facts.js";
import { createPoll } from "./requests.js";

/** A close comes once a day. */
const closesRestMs = 10_000;

/**
 * The totals and the closes of the pair in view.
 * @type {(totalsRoot: HTMLElement, closesRoot: HTMLElement) => (state: PageState) => void}
 */
export function createTotals(totalsRoot, closesRoot) {
  const pollCloses = createPoll(
    closesRestMs,
    closes => patch(closesRoot, closeTable(closes)),
    reason => patch(closesRoot, empty(reason)),
  );
  return ({ pair, totals }) => {
    patch(totalsRoot, totals && totalFacts(totals));
    pollCloses(`api/pairs/${pair}/closes`);
  };
}

/** @param {Totals} totals */
function totalFacts(totals) {
  const warnings = Object.entries(totals.warnings ?? {}).map(([code, count]) => `${code} ${fixed(count)}`);
  return el(
    "dl.facts.sums",
    fact(`Total, ${totals.currency}`, [
      fixed(totals.value),
      " ",
      el("small.muted", `± ${fixed(totals.standardError)}`),
    ]),
    fact("Delta", fixed(totals.delta)),
    fact("Gamma", compact(totals.gamma)),
    fact("Theta", fixed(totals.theta)),
    fact("Trades", fixed(totals.trades)),
    totals.paid > 0 && fact("Paid, left out", fixed(totals.paid)),
    fact("Model", serial(totals.modelSequence)),
    totals.failed > 0 && fact("Incomplete", el("span.problem", `${fixed(totals.failed)} with no value`)),
    warnings.length > 0 && fact("Marks with warnings", el("small.caution", warnings.join(", "))),
  );
}

/** @param {Close[]} closes */
function closeTable(closes) {
  if (!closes.length) return empty("No day has closed yet. One does when the next day's first model arrives.");
  const remark = (tone, text) => el("tr.remark", el("td", { class: tone, colspan: 5 }, text));
  return table(
    ["Date", "#Spot", "#Trades", "#Value", "#Delta"],
    closes.map(({ date, totals, hasModel }) => [
      el(
        "tr",
        el("th", { scope: "row" }, date),
        num(significant(totals.spot, 5)),
        num(fixed(totals.trades)),
        num(`${fixed(totals.value)} ${totals.currency}`),
        num(compact(totals.delta)),
      ),
      totals.failed > 0 && remark("problem", `Incomplete: ${fixed(totals.failed)} had no value.`),
      !hasModel && remark("caution", "The closing model was gone: these are the last marks that stood."),
    ]),
  );
}
