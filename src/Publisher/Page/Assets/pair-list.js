import { badge, el, empty, num, patch, table } from "./dom.js";
import { duration, fixed, milliseconds } from "./format.js";
import { addressOf } from "./sheets.js";

/**
 * The list of pairs. A click or the arrow keys pick one, by changing the address's fragment.
 * @type {(root: HTMLElement) => (pairs: PairSummary[], selected: string, sheet: string) => void}
 */
export function createPairList(root) {
  root.addEventListener("click", event => {
    const target = /** @type {Element} */ (event.target);
    if (!target.closest("a")) target.closest("tr")?.querySelector("a")?.click();
  });
  root.addEventListener("keydown", event => {
    const links = [...root.querySelectorAll("a")];
    const next = links[links.findIndex(link => link === event.target) + { ArrowDown: 1, ArrowUp: -1 }[event.key]];
    if (!next) return;
    event.preventDefault();
    next.focus();
    next.click();
  });

  /** @type {(summary: PairSummary, selected: boolean, sheet: string) => HTMLElement} */
  const row = (summary, selected, sheet) =>
    el(
      "tr",
      { class: selected && "selected" },
      el(
        "th",
        { scope: "row" },
        el("a", { href: addressOf(summary.pair, sheet), "aria-current": selected && "true" }, summary.pair),
      ),
      el("td", badge(summary.failure && summary.status !== "waiting" ? "failed" : summary.status)),
      num(fixed(summary.worstBp, 1)),
      num(duration(summary.ageSeconds)),
      num(milliseconds(summary.latencyMs, 0)),
    );

  return (pairs, selected, sheet) =>
    patch(
      root,
      pairs.length
        ? table(
            ["Pair", "Status", "#Max bp", "#Age", "#Latency"],
            pairs.map(summary => row(summary, summary.pair === selected, sheet)),
          )
        : empty("No pair has been quoted yet."),
    );
}
