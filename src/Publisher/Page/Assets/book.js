import { el, empty, num, patch, table } from "./dom.js";
import { compact, fixed, signed, words } from "./format.js";
import { productNames } from "./products.js";

const trailLength = 60;

/** The book of one pair. Each trade's movement is what this page has seen since it first showed the trade. */
export function createBook(root, note) {
  let histories = new Map();

  function historyOf({ trade, mark }) {
    const terms = JSON.stringify(trade);
    const old = histories.get(trade.id);
    const history = old && old.terms === terms ? old : { terms, trail: [] };
    if (mark?.value != null && mark.sequence !== history.sequence) {
      history.first ??= mark.value;
      Object.assign(history, { sequence: mark.sequence, trail: [...history.trail, mark.value].slice(-trailLength) });
    }
    return history;
  }

  return ({ rows, count }, filtered) => {
    histories = new Map(rows.map(row => [row.trade.id, historyOf(row)]));
    patch(note, rows.length < count ? `first ${rows.length} of ${fixed(count)}` : "changes since this pair was opened");
    patch(root, rows.length
      ? table(["Trade", "Terms", "#Notional", "State", "#Value", "#Std error", "#Change", "", "#Delta", "#Gamma", "#Model"],
        rows.map(row => tradeRows(row, histories.get(row.trade.id))))
      : empty(filtered ? "No trade id contains that text." : "The book has no trade on this pair."));
  };
}

function tradeRows({ trade, mark }, { first, trail }) {
  const change = Math.round(mark?.value - first);
  const terms = describe(trade);
  const remark = (tone, text) => el("tr.remark", el("td", { class: tone, colspan: 11 }, text));
  return [
    el("tr",
      el("th", { scope: "row", title: trade.id }, trade.id),
      el("td.terms.muted", { title: terms }, terms),
      num(compact(trade.notional)),
      el("td", !mark ? "Waiting" : mark.error ? el("span.problem", "Error") : words(mark.state ?? "")),
      el("td.num.value", fixed(mark?.value), " ", el("span.muted", mark?.currency)),
      el("td.num.muted", fixed(mark?.standardError)),
      el("td", { class: `num change ${change > 0 ? "up" : change < 0 ? "down" : "muted"}` }, signed(change)),
      el("td", sparkline(trail)),
      num(compact(mark?.delta)),
      num(compact(mark?.gamma)),
      el("td.num.muted", mark && `#${mark.modelSequence}`)),
    mark?.error && remark("problem", mark.error.message),
    mark?.warnings.map(warning => remark("caution", warning.message)),
  ];
}

const describe = trade => [
  productNames[trade.product], trade.optionType, trade.side, trade.strike,
  trade.lower && `↓${trade.lower}`, trade.upper && `↑${trade.upper}`, `to ${trade.expiry ?? trade.fixings.at(-1)}`,
].filter(Boolean).join(" ");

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
