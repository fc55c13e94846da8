import { createChart } from "./chart.js";
import { el, panel, patch } from "./dom.js";
import { capTable, errorTable, quoteTable, toleranceBp } from "./fit-tables.js";
import { headline, parameterTable, stageTable, warningList } from "./model-facts.js";
import { capFigure, curveFigure } from "./rate-charts.js";
import { smileAxes, smileFigure } from "./smile-chart.js";
import { surfaceFigure } from "./surface-chart.js";

/**
 * Lays out the pictures of a model, for the live page and the report alike, and returns the function that shows one.
 * With `complete`, charts out of view are drawn too and the long tables start open, as printing needs.
 */
export function createModelView(fitRoot, detailRoot, options) {
  const [smiles, leverage, localVol, curves, caps] = [
    "Market and model implied vols", "Leverage by time and spot", "Local vol by time and spot",
    "Zero rates and the FX forward", "Market and model cap vols",
  ].map(label => createChart(label, options));
  const [head, warnings, errors, tolerance, parameters, stages, quotes, settings] =
    ["div.headline", "div", "div.errors", "span", "div", "div", "div.listing", "pre"].map(selector => el(selector));
  const axis = el("select", { "aria-label": "Horizontal axis of the smiles" },
    smileAxes.map(name => el("option", { value: name }, `by ${name}`)));
  const fold = (title, content) => el("details.panel", { open: options.complete }, el("summary", title), content);
  const [quoteFold, settingsFold] = [fold("Every quote fitted", quotes), fold("Settings", settings)];

  fitRoot.append(head, warnings, el("div.grid",
    panel("Smiles", ["○ market, — model", axis], smiles.node),
    panel("Errors", ["model − market, bp of vol; tolerance ", tolerance], errors)));
  detailRoot.append(el("div.grid",
    panel("Leverage", "α(S, t)", leverage.node),
    panel("Local vol", "Dupire", localVol.node),
    panel("Curves", "continuous, Act/365", curves.node),
    panel("Caps", "○ market, — CIR++", caps.node),
    panel("Parameters", "after mixing", parameters),
    panel("Stages", null, stages)), quoteFold, settingsFold);

  let model;
  const showSmiles = () => smiles.show(() => smileFigure(model, axis.value));
  const showQuotes = () => quoteFold.open && model && patch(quotes, quoteTable(model), capTable(model));
  axis.addEventListener("change", showSmiles);
  quoteFold.addEventListener("toggle", showQuotes);

  return picture => {
    model = picture.model;
    // A document from another calibrator may have no model vols, which read as zero.
    model.fit.quotes.forEach(quote => (quote.modelVol ||= NaN));
    patch(head, headline(model));
    patch(warnings, warningList(model));
    patch(errors, errorTable(model));
    patch(tolerance, toleranceBp(model));
    patch(parameters, parameterTable(model));
    patch(stages, stageTable(model));
    patch(settings, JSON.stringify(model.provenance?.settings ?? {}, (_, value) => value ?? undefined, 2));
    settingsFold.hidden = !model.provenance?.settings;
    showQuotes();
    showSmiles();
    leverage.show(() => surfaceFigure(model, picture.leverage, { name: "leverage" }));
    localVol.show(() => surfaceFigure(model, picture.localVol, { name: "local vol", scale: 100, suffix: "%" }));
    curves.show(() => curveFigure(model, picture.curves));
    caps.show(() => capFigure(model));
  };
}
