import { el } from "./dom.js";

/** The page's sheets, by the job that they serve. */
const jobs = {
  Book: { marks: "Marks", risk: "Risk", move: "Since the close" },
  Model: { fit: "Fit", dynamics: "Dynamics", touches: "Touches", record: "Record" },
  Operations: { operations: "Health and controls" },
};

const defaultSheet = "fit";

/** @param {string} sheet */
export const isModelSheet = sheet => Object.hasOwn(jobs.Model, sheet);

/** What the address asks for, as in #EURUSD/risk. Either part may be missing. */
export function addressed() {
  const [pair, sheet] = location.hash.slice(1).split("/");
  const isKnown = Object.values(jobs).some(sheets => Object.hasOwn(sheets, sheet));
  return { pair, sheet: isKnown ? sheet : defaultSheet };
}

/** @type {(pair: string, sheet: string) => string} */
export const addressOf = (pair, sheet) => (sheet === defaultSheet ? `#${pair}` : `#${pair}/${sheet}`);

/** @type {(pair: string, current: string) => HTMLElement[]} */
export const sheetLinks = (pair, current) =>
  Object.entries(jobs).map(([job, sheets]) =>
    el(
      "div",
      { role: "group", "aria-label": job },
      el("strong", job),
      Object.entries(sheets).map(([sheet, title]) =>
        el("a", { href: addressOf(pair, sheet), "data-to": sheet, "aria-current": sheet === current && "page" }, title),
      ),
    ),
  );
