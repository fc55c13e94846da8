import { el, patch } from "./dom.js";
import { request } from "./requests.js";

const shocks = [
  { field: "spot", name: "Spot", size: 0.02, shown: "2%" },
  { field: "vol", name: "ATM vols", size: 0.01, shown: "1 vol" },
  { field: "riskReversal", name: "Risk reversals", size: 0.005, shown: "0.5 vol" },
  { field: "rate", name: "Domestic rates", size: 0.0025, shown: "25 bp" },
];

/**
 * The demo's buttons, which move the simulated market of the pair in view.
 * @type {(root: HTMLElement, result: HTMLElement, currentPair: () => string) => void}
 */
export function startShockControl(root, result, currentPair) {
  function button({ field, name, size, shown }, sign) {
    const move = `${sign < 0 ? "−" : "+"}${shown}`;
    const node = el("button", { type: "button", "aria-label": `${name} ${move}` }, move);
    node.addEventListener("click", () => {
      const pair = currentPair();
      request(`api/pairs/${pair}/shock`, { body: { [field]: sign * size } }).then(
        () => patch(result, `${pair}: ${name} ${move}.`),
        error => patch(result, el("span.problem", error.message)),
      );
    });
    return node;
  }
  root.append(...shocks.flatMap(shock => [el("span", shock.name), button(shock, -1), button(shock, 1)]));
}
