import { createChart, literal, themeColor } from "./chart.js";
import { el, empty, num, panel, patch, table } from "./dom.js";
import { compact, fixed, serial, signed, significant, utcTime } from "./format.js";
import { fact } from "./model-facts.js";
import { createPoll } from "./requests.js";

/** The service works risk out no more often than each ten seconds. */
const riskRestMs = 5000;

const maxRiskRows = 200;

/**
 * The risk of the pair in view, by trade. The lower panels show the whole book, or the trade that is picked.
 * @type {(root: HTMLElement) => (state: PageState) => void}
 */
export function createRiskView(root) {
  const [note, sums, trades, buckets, gaps] = ["span", "div", "div.scroll", "div.scroll", "div.scroll"].map(selector =>
    el(selector),
  );
  const ladder = createChart("Change in value by spot", { complete: false });
  const subject = /** @type {HTMLSelectElement} */ (el("select.clipped", { "aria-label": "Whose risk is shown" }));
  const byTrade = panel("Risk", note, sums, trades);
  byTrade.classList.add("wide");
  root.append(
    byTrade,
    panel("By expiry", ["per vol point", subject], buckets),
    panel("Spot ladder", "smile by delta held", ladder.node),
    panel("Barriers", "as spot goes through", gaps),
  );

  /** @type {PairRisk} */
  let risk;

  function showDetail() {
    const trade = risk.trades.find(({ mark }) => mark.tradeId === subject.value);
    const figures = trade ?? risk.total;
    patch(buckets, bucketTable(figures));
    patch(gaps, gapTable(figures));
    const figure = () => ladderFigure(figures, trade?.mark.currency ?? risk.total.currency);
    ladder.show(figure);
  }

  /** @param {string} reason */
  function showNothing(reason) {
    [note, sums, buckets, gaps, subject].forEach(node => patch(node));
    patch(trades, empty(reason));
    ladder.show(() => "");
  }

  /** @param {PairRisk} next */
  function show(next) {
    if (next.error) {
      showNothing(next.error.message);
      return;
    }
    risk = next;
    const rows = risk.trades.slice(0, maxRiskRows);
    const picked = subject.value;
    patch(
      subject,
      el("option", { value: "" }, "Whole book"),
      rows.map(({ mark }) => el("option", { value: mark.tradeId }, mark.tradeId)),
    );
    subject.value = rows.some(({ mark }) => mark.tradeId === picked) ? picked : "";
    const cut = rows.length < risk.trades.length ? `first ${rows.length} of ${fixed(risk.trades.length)}, ` : "";
    patch(
      note,
      `${cut}on model ${serial(risk.modelSequence)} (${risk.modelStatus}), ` +
        `spot ${significant(risk.spot, 5)}, ${utcTime(risk.asOf)}`,
    );
    patch(sums, totalRisk(risk.total));
    patch(
      trades,
      risk.warnings.map(warning => el("p.notice.warn", warning)),
      tradeTable(rows, risk.total),
    );
    showDetail();
  }

  subject.addEventListener("change", showDetail);
  const poll = createPoll(riskRestMs, show, showNothing);
  return ({ pair }) => poll(`api/pairs/${pair}/risk`);
}

/**
 * Not a number if any bucket is missing, since the rest would pass for the whole.
 * @param {Sensitivity[]} buckets
 */
const sumOf = buckets => (buckets.length ? buckets.reduce((sum, bucket) => sum + bucket.value, 0) : NaN);

/** @param {PairRisk["total"]} total */
const totalRisk = total =>
  el(
    "dl.facts.sums",
    fact(`Value, ${total.currency}`, fixed(total.value)),
    fact("Delta amount", fixed(total.deltaAmount)),
    fact("Gamma", compact(total.gamma)),
    fact("Theta", fixed(total.theta)),
    fact("Vega", fixed(sumOf(total.vega))),
    fact("Vanna", fixed(total.vanna)),
    fact("Volga", fixed(total.volga)),
    total.rates.map(rate => fact(`${rate.name} per bp`, fixed(rate.value))),
    total.carry != null && fact("Carry per bp", fixed(total.carry)),
    total.unvalued > 0 && fact("Incomplete", el("span.problem", `${fixed(total.unvalued)} with no value`)),
  );

/** @type {(trades: TradeRisk[], total: RiskFigures) => HTMLElement} */
function tradeTable(trades, total) {
  const currencies = total.rates.map(rate => rate.name);
  const row = (/** @type {TradeRisk} */ { mark, vega, riskReversal, butterfly, vanna, volga, rates }) =>
    el(
      "tr",
      el("th.clipped", { scope: "row", title: mark.tradeId }, mark.tradeId),
      el("td.muted", mark.currency),
      [
        mark.value,
        mark.deltaAmount,
        mark.theta,
        sumOf(vega),
        sumOf(riskReversal),
        sumOf(butterfly),
        vanna,
        volga,
        ...currencies.map(name => rates.find(rate => rate.name === name)?.value),
      ].map(value => num(fixed(value))),
    );
  const headings = [
    "Value",
    "Delta amount",
    "Theta",
    "Vega",
    "25Δ RR",
    "25Δ BF",
    "Vanna",
    "Volga",
    ...currencies.map(name => `${name} per bp`),
  ];
  return table(["Trade", "In", ...headings.map(heading => `#${heading}`)], trades.map(row));
}

/** @param {RiskFigures} figures */
const bucketTable = ({ vega, riskReversal, butterfly }) =>
  table(
    ["Expiry", "#Vega", "#25Δ RR", "#25Δ BF"],
    vega.map(({ name }) =>
      el(
        "tr",
        el("th", { scope: "row" }, name),
        [vega, riskReversal, butterfly].map(buckets => num(fixed(buckets.find(bucket => bucket.name === name)?.value))),
      ),
    ),
  );

/** @param {RiskFigures} figures */
const gapTable = ({ gaps }) =>
  gaps.length
    ? table(
        ["Barrier", "#Change in value", "#Amount to sell"],
        gaps.map(gap =>
          el(
            "tr",
            el("th", { scope: "row" }, significant(gap.level, 5)),
            num(signed(gap.change)),
            num(signed(gap.deltaAmount)),
          ),
        ),
      )
    : empty("No barrier is within the ladder's reach.");

/** @type {(figures: RiskFigures, currency: string) => Figure} */
const ladderFigure = ({ ladder }, currency) => ({
  view: currency,
  traces: [
    {
      x: ladder.map(rung => rung.spot),
      y: ladder.map(rung => rung.change ?? null),
      mode: "lines+markers",
      line: { color: themeColor("accent") },
      hovertemplate: "%{y:+,.0f} at %{x:.5~r}<extra></extra>",
    },
  ],
  layout: { xaxis: { title: "Spot" }, yaxis: { title: `Change, ${literal(currency)}` } },
});
