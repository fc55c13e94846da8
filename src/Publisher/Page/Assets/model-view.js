import { createChart } from "./chart.js";
import { clockFigure } from "./clock-chart.js";
import { el, panel, patch } from "./dom.js";
import { capTable, errorTable, quoteTable, toleranceBp } from "./fit-tables.js";
import { headline, parameterTable, stageTable, warningList } from "./model-facts.js";
import { capFigure, curveFigure } from "./rate-charts.js";
import { smileAxes, smileFigure } from "./smile-chart.js";
import { surfaceFigure } from "./surface-chart.js";
import { createTouchGaps, touchTable } from "./touches.js";

/**
 * Lays out the pictures of a model in sheets, for the live page and the report alike.
 * @param {HTMLElement} headRoot
 * @param {HTMLElement} root
 * @param {ModelViewOptions} options
 */
export function createModelView(headRoot, root, options) {
  const smiles = createChart("Market and model implied vols", options);
  const clock = createChart("Variance by day", options);
  const caps = createChart("Market and model cap vols", options);
  const leverage = createChart("Leverage by time and spot", options);
  const localVol = createChart("Local vol by time and spot", options);
  const curves = createChart("Zero rates and the FX forward", options);
  const touchGaps = createTouchGaps(options);

  const scroller = (selector = "div") => el(`${selector}.scroll`, { tabindex: 0 });
  const head = el("div.headline");
  const warnings = el("div");
  const tolerance = el("span");
  const errors = scroller("div.errors");
  const touches = scroller("div.touches");
  const parameters = scroller();
  const stages = scroller();
  const quotes = scroller("div.listing");
  const settings = scroller("pre");
  const axis = /** @type {HTMLSelectElement} */ (
    el(
      "select",
      { "aria-label": "Horizontal axis of the smiles" },
      smileAxes.map(name => el("option", { value: name }, `by ${name}`)),
    )
  );
  const sheet = (name, ...panels) => el("div.sheet", { "data-sheet": name }, panels);
  const record = sheet(
    "record",
    panel("Every quote fitted", null, quotes),
    panel("Stages", null, stages),
    panel("Settings", null, settings),
  );

  headRoot.append(head);
  (options.warningRoot ?? headRoot).append(warnings);
  root.append(
    sheet(
      "fit",
      panel("Smiles", ["○ market, — model", axis], smiles.node),
      panel("Errors", ["model − market, bp of vol; tolerance ", tolerance], errors),
      panel("Clock", "at-the-money variance of each FX day; today's is what is left", clock.node),
      panel("Caps", "○ market, — CIR++", caps.node),
    ),
    sheet(
      "dynamics",
      panel("Leverage", "α(S, t)", leverage.node),
      panel("Local vol", "Dupire", localVol.node),
      panel("Curves", "continuous, Act/365", curves.node),
      panel("Parameters", "after mixing", parameters),
    ),
    sheet("touches", touchGaps.node, panel("Quoted touches", "% of payout; error is model − market", touches)),
    record,
  );

  /** @type {Model} */
  let model;
  const showSmiles = () => smiles.show(() => smileFigure(model, axis.value));
  const showQuotes = () => model && !record.hidden && patch(quotes, quoteTable(model), capTable(model));
  axis.addEventListener("change", showSmiles);
  new MutationObserver(showQuotes).observe(record, { attributeFilter: ["hidden"] });

  /** @param {Picture} picture */
  function show(picture) {
    if (picture.model.pair !== model?.pair) touchGaps.reset();
    model = picture.model;
    // A document from another calibrator may have no model vols, which read as zero.
    model.fit.quotes.forEach(quote => (quote.modelVol ||= NaN));
    patch(head, headline(model));
    patch(warnings, warningList(model));
    patch(errors, errorTable(model));
    patch(tolerance, toleranceBp(model));
    patch(touches, touchTable(model));
    patch(parameters, parameterTable(model));
    patch(stages, stageTable(model));
    patch(settings, JSON.stringify(model.provenance?.settings, (_, value) => value ?? undefined, 2) ?? "Not recorded.");
    showQuotes();
    showSmiles();
    clock.show(() => clockFigure(model, picture.days));
    leverage.show(() => surfaceFigure(model, picture.leverage, { name: "leverage" }));
    localVol.show(() => surfaceFigure(model, picture.localVol, { name: "local vol", scale: 100, suffix: "%" }));
    curves.show(() => curveFigure(model, picture.curves));
    caps.show(() => capFigure(model));
  }

  return { show, showTouchGaps: touchGaps.show };
}
