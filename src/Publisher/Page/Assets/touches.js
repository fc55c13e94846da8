import { createChart, literal, themeColor } from "./chart.js";
import { el, empty, num, panel, patch, table } from "./dom.js";
import { percent, serial, signed, significant, words } from "./format.js";

const kindColors = { lv: "foreign", lsv: "good", hybrid: "accent" };

/** @param {Model} model */
export function touchTable({ fit }) {
  if (!fit.touches?.length) return empty("No touches were quoted.");
  return table(
    ["Tenor", "Product", "#Lower", "#Upper", "Pays", "#Market", "#Model", "#Error", "#Mixing"],
    fit.touches.map(touch =>
      el(
        "tr",
        el("th", { scope: "row" }, touch.tenor),
        el("td", words(touch.product)),
        [touch.lower, touch.upper].map(level => num(significant(level, 5))),
        el("td", touch.payoutCurrency),
        [touch.marketPrice, touch.modelPrice].map(price => num(percent(price))),
        num(signed(100 * (touch.modelPrice - touch.marketPrice), 2)),
        num(percent(touch.mixing, 0)),
      ),
    ),
  );
}

/**
 * The panel that sets one-touches under each kind of model beside Black–Scholes. With `ask`, it has a button.
 * @param {ModelViewOptions} options
 */
export function createTouchGaps({ complete, askTouchGaps: ask }) {
  const chart = createChart("A one-touch's value less Black–Scholes, by barrier", { complete });
  const caption = el("div");
  const button = ask && el("button", { type: "button", id: "compare" }, "Compare models");
  let turn = 0;

  /** @param {string} reason */
  function showNothing(reason) {
    turn++;
    patch(caption);
    chart.show(() => reason);
  }

  /** @param {TouchGaps} gaps */
  function show(gaps) {
    if (gaps.failure) {
      showNothing(gaps.failure);
      return;
    }
    patch(
      caption,
      el(
        "p.muted",
        `To ${gaps.expiry}, paid then in the domestic currency. ` +
          `Each kind is calibrated to the quotes of model ${serial(gaps.modelSequence)}, ` +
          `with spot at ${significant(gaps.spot, 5)}.`,
      ),
      gaps.curves.map(({ kind, failure }) => failure && el("p.notice.warn", `${kind}: ${failure}`)),
    );
    chart.show(() => gapFigure(gaps));
  }

  button?.addEventListener("click", async () => {
    showNothing("Calibrating each kind of model…");
    const asked = turn;
    const gaps = await ask().catch(error => ({ failure: error.message, curves: [] }));
    if (asked === turn) show(gaps);
  });

  return {
    node: panel("One-touch against Black–Scholes", button, chart.node, caption),
    show,
    reset: () => showNothing("Compare models calibrates lv, lsv and hybrid to these quotes, which takes some seconds."),
  };
}

/** @type {(gaps: TouchGaps) => Figure} */
const gapFigure = ({ curves, spot }) => ({
  view: String(spot),
  traces: curves
    .filter(curve => curve.points.length)
    .map(({ kind, isDegraded, points }) => ({
      name: literal(isDegraded ? `${kind} (degraded)` : kind),
      x: points.map(point => point.barrier),
      y: points.map(point => 100 * (point.value - point.blackScholes)),
      error_y: { array: points.map(point => 100 * point.standardError), thickness: 1, width: 0 },
      text: points.map(
        point =>
          `barrier ${significant(point.barrier, 5)}<br>${literal(kind)} ${percent(point.value)}<br>` +
          `Black–Scholes ${percent(point.blackScholes)}`,
      ),
      hoverinfo: "text",
      mode: "lines+markers",
      marker: { size: 5 },
      line: { color: themeColor(kindColors[kind]), width: 1.5 },
    })),
  layout: {
    xaxis: { title: "Barrier" },
    yaxis: { title: "Model − Black–Scholes, % of payout", zeroline: true, zerolinecolor: themeColor("muted") },
    shapes: [
      {
        type: "line",
        x0: spot,
        x1: spot,
        yref: "paper",
        y0: 0,
        y1: 1,
        line: { color: themeColor("muted"), width: 1, dash: "dot" },
      },
    ],
    showlegend: true,
  },
});
