import { el, empty, num, patch, table } from "./dom.js";
import { compact, fixed, serial, signed, words } from "./format.js";

const trailLength = 60;

const headings = [
  "Trade",
  "Terms",
  "#Notional",
  "State",
  "#Value",
  "#±",
  "#Change",
  "",
  "#Delta",
  "#Gamma",
  "#Theta",
  "#Model",
];

/**
 * The book of one pair. Each trade's movement is what this page has seen since it first showed the trade.
 * @type {(root: HTMLElement, note: HTMLElement) => (book: PageState["book"], filtered: boolean) => void}
 */
export function createBook(root, note) {
  let histories = new Map();

  /** @param {BookRow} row */
  function historyOf({ id, trade, mark }) {
    const terms = JSON.stringify(trade);
    const old = histories.get(id);
    const history = old && old.terms === terms ? old : { terms, trail: [] };
    if (mark?.value != null && mark.sequence !== history.sequence) {
      history.first ??= mark.value;
      Object.assign(history, { sequence: mark.sequence, trail: [...history.trail, mark.value].slice(-trailLength) });
    }
    return history;
  }

  return ({ rows, count }, filtered) => {
    histories = new Map(rows.map(row => [row.id, historyOf(row)]));
    patch(note, rows.length < count ? `first ${rows.length} of ${fixed(count)}` : "changes since this pair was opened");
    patch(
      root,
      rows.length
        ? table(
            headings,
            rows.map(row => tradeRows(row, histories.get(row.id))),
          )
        : empty(filtered ? "No id or label contains that text." : "The book has no trade on this pair."),
    );
  };
}

/** @type {(row: BookRow, history: { first?: number, trail: number[] }) => Child} */
function tradeRows({ id, trade, mark }, { first, trail }) {
  const change = Math.round(mark?.value - first);
  const terms = trade ? describe(trade) : "No valid terms";
  const labels = Object.entries(mark?.labels ?? {})
    .map(([name, value]) => `${name}: ${value}`)
    .join(", ");
  const remark = (tone, text) => el("tr.remark", el("td", { class: tone, colspan: headings.length }, text));
  return [
    el(
      "tr",
      el("th.clipped", { scope: "row", title: id }, id),
      el("td.clipped.terms.muted", { title: terms }, terms),
      num(compact(trade?.notional)),
      el("td", stateOf(mark)),
      el("td.num.value", fixed(mark?.value), " ", el("span.muted", mark?.currency)),
      el("td.num.muted", fixed(mark?.standardError)),
      el("td", { class: `num change ${change > 0 ? "up" : change < 0 ? "down" : "muted"}` }, signed(change)),
      el("td", sparkline(trail)),
      [mark?.delta, mark?.gamma, mark?.theta].map(figure => num(compact(figure))),
      el("td.num.muted", mark && serial(mark.modelSequence)),
    ),
    labels && remark("muted", labels),
    mark?.error && remark("problem", mark.error.message),
    mark?.warnings.map(warning => remark("caution", warning.message)),
  ];
}

/** @type {(mark?: Mark) => Child} */
function stateOf(mark) {
  if (!mark) return "Waiting";
  if (mark.error) return el("span.problem", "Error");
  return mark.paid ? "Paid" : words(mark.state ?? "");
}

/** @type {(trade: Trade) => string} */
const describe = trade =>
  [
    words(trade.product),
    trade.optionType,
    trade.side,
    trade.strike,
    trade.lower && `↓${trade.lower}`,
    trade.upper && `↑${trade.upper}`,
    `to ${trade.expiry ?? trade.fixings?.at(-1) ?? trade.delivery}`,
  ]
    .filter(Boolean)
    .join(" ");

/** @type {(values: number[]) => SVGElement} */
function sparkline(values) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const height = value => (high > low ? (high - value) / (high - low) : 0.5).toFixed(3);
  const [svg, line] = ["svg", "polyline"].map(tag => document.createElementNS("http://www.w3.org/2000/svg", tag));
  svg.setAttribute("viewBox", `0 0 ${Math.max(values.length - 1, 1)} 1`);
  svg.setAttribute("preserveAspectRatio", "none");
  svg.setAttribute("aria-hidden", "true");
  line.setAttribute("points", values.map((value, index) => `${index},${height(value)}`).join(" "));
  svg.append(line);
  return svg;
}
