import { badge, el, empty, num, patch, table } from "./dom.js";
import { duration, fixed, milliseconds } from "./format.js";

/** The list of pairs. A click or the arrow keys pick one, by changing the address's fragment. */
export function createPairList(root) {
  root.addEventListener("click", event => event.target.closest("a") || event.target.closest("tr")?.querySelector("a")?.click());
  root.addEventListener("keydown", event => {
    const links = [...root.querySelectorAll("a")];
    const next = links[links.indexOf(event.target) + { ArrowDown: 1, ArrowUp: -1 }[event.key]];
    if (!next) return;
    event.preventDefault();
    next.focus();
    next.click();
  });

  const row = (summary, selected) => el("tr", { class: selected && "selected" },
    el("th", { scope: "row" }, el("a", { href: `#${summary.pair}`, "aria-current": selected && "true" }, summary.pair)),
    el("td", badge(summary.failure && summary.status !== "waiting" ? "failed" : summary.status)),
    num(fixed(summary.worstBp, 1)),
    num(duration(summary.ageSeconds)),
    num(milliseconds(summary.latencyMs, 0)));

  return (pairs, selected) => patch(root, pairs.length
    ? table(["Pair", "Status", "#Worst bp", "#Age", "#Latency"], pairs.map(summary => row(summary, summary.pair === selected)))
    : empty("No pair has been quoted yet."));
}
