import { createChart, literal, themeColor } from "./chart.js";
import { el, empty, num, panel, patch, table } from "./dom.js";
import { fixed, serial, signed, significant, words } from "./format.js";
import { fact } from "./model-facts.js";
import { createPoll } from "./requests.js";

/** The service keeps an explanation for a minute. */
const moveRestMs = 30_000;

const maxMoveRows = 200;

/** In the order in which they are applied. They add up to the change. */
const causes = ["time", "spot", "vols", "rates", "parameters", "rest"];

/**
 * Why the book of the pair in view has moved since its last close.
 * @type {(root: HTMLElement) => (state: PageState) => void}
 */
export function createMoveView(root) {
  const [note, sums, trades] = ["span", "div", "div.scroll"].map(selector => el(selector));
  const steps = createChart("The move by cause", { complete: false });
  root.append(panel("Since the close", note, sums, steps.node), panel("By trade", "in each mark's currency", trades));
  for (const child of root.children) child.classList.add("wide");

  /** @param {Explanation} move */
  function show(move) {
    const { from, to } = move;
    patch(
      note,
      `from the close of ${from.valuationDate} at ${significant(from.spot, 5)} ` +
        `to model ${serial(to.modelSequence)} at ${significant(to.spot, 5)}`,
    );
    patch(sums, moveFacts(move));
    patch(
      trades,
      move.warnings.map(warning => el("p.notice.warn", warning)),
      moveTable(move.trades),
    );
    steps.show(() => moveFigure(move));
  }

  const poll = createPoll(moveRestMs, show, reason => {
    [note, sums, trades].forEach(node => patch(node));
    steps.show(() => reason);
  });
  return ({ pair }) => poll(`api/pairs/${pair}/explain`);
}

/** @param {Explanation} move */
const moveFacts = ({ total, currency, failed, bookChanges }) =>
  el(
    "dl.facts.sums",
    fact(`Change, ${currency}`, signed(total.change)),
    fact("At the close", fixed(total.before)),
    fact("Now", fixed(total.after)),
    fact("Cash", fixed(total.cash)),
    Object.entries(bookChanges).map(([name, value]) => fact(`${words(name)}, apart`, signed(value))),
    failed > 0 && fact("Incomplete", el("span.problem", `${fixed(failed)} not explained`)),
  );

/** @param {Explanation["trades"]} trades */
function moveTable(trades) {
  if (!trades.length) return empty("No trade of the close is still in the book.");
  const columns = ["before", "after", "cash", "change", ...causes];
  const row = (/** @type {Explanation["trades"][0]} */ { tradeId, currency, move, error }) =>
    el(
      "tr",
      el("th.clipped", { scope: "row", title: tradeId }, tradeId),
      el("td.muted", currency),
      move
        ? columns.map(name => num(fixed(move[name])))
        : el("td.problem", { colspan: columns.length }, error?.message),
    );
  return [
    table(["Trade", "In", ...columns.map(name => `#${words(name)}`)], trades.slice(0, maxMoveRows).map(row)),
    trades.length > maxMoveRows && el("p.muted", `The first ${maxMoveRows} of ${fixed(trades.length)}.`),
  ];
}

/** @type {(move: Explanation) => Figure} */
function moveFigure({ pair, total, currency }) {
  const values = [...causes.map(cause => total[cause]), total.change];
  const bars = color => ({ marker: { color: themeColor(color) } });
  return {
    view: pair,
    traces: [
      {
        type: "waterfall",
        x: [...causes, "change"].map(words),
        y: values,
        measure: [...causes.map(() => "relative"), "total"],
        text: values.map(value => signed(value)),
        textposition: "auto",
        hoverinfo: "x+text",
        increasing: bars("good"),
        decreasing: bars("bad"),
        totals: bars("accent"),
        connector: { line: { color: themeColor("line") } },
      },
    ],
    layout: { xaxis: {}, yaxis: { title: literal(currency) } },
  };
}
