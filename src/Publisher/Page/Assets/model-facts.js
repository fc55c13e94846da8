import { badge, el, empty, num, table } from "./dom.js";
import { givenDate } from "./fit-tables.js";
import { fixed, milliseconds, serial, significant, utcTime, words } from "./format.js";
import { errorBp } from "./quotes.js";
import { currencyOf } from "./rate-charts.js";

/** @type {(name: string, value: Child) => Child} */
export const fact = (name, value) => value != null && el("div", el("dt", name), el("dd", value));

/** @type {(stages: Stage[]) => number} */
const totalTime = stages => stages.reduce((sum, stage) => sum + stage.milliseconds, 0);

/**
 * A degraded model may still keep its promise at the short end. One from release 1.0 does not say.
 * @type {(model: Model) => Child}
 */
const okThrough = ({ fit }) => {
  const tenor = fit.quotes.find(quote => quote.expiry === fit.okThrough)?.tenor;
  return fit.okThrough && (tenor ? `${tenor}, ${fit.okThrough}` : fit.okThrough);
};

/** @type {(model: Model) => Child} */
export function headline(model) {
  const errors = model.fit.quotes.map(quote => Math.abs(errorBp(quote)));
  const bp = value => (Number.isFinite(value) ? `${fixed(value, 2)} bp` : null);
  const stages = model.provenance?.stages ?? [];
  return [
    model.pair && el("h2", model.pair),
    model.modelId && badge(model.status),
    el(
      "dl.facts",
      fact("Spot", significant(model.spot, 5)),
      fact("Worst error", bp(Math.max(...errors))),
      fact("Mean error", bp(errors.reduce((sum, error) => sum + error, 0) / errors.length)),
      fact("Ok through", okThrough(model)),
      fact("Calibration", stages.length ? `${model.start}, ${milliseconds(totalTime(stages))}` : null),
      fact("Model", model.sequence ? serial(model.sequence) : null),
      fact("Quotes as of", givenDate(model.asOf) && utcTime(model.asOf)),
    ),
  ];
}

/** @type {(model: Model) => Child} */
export const warningList = model =>
  model.warnings.length > 0 &&
  el(
    "ul",
    { class: `notice ${model.status === "ok" ? "info" : "warn"}`, "aria-label": "Warnings", tabindex: 0 },
    model.warnings.map(warning => el("li", { title: warning.code }, warning.message)),
  );

/** @type {(model: Model) => Child} */
export function parameterTable(model) {
  const factor = (name, start, factor) =>
    el(
      "tr",
      el("th", { scope: "row" }, name),
      factor?.xi > 0
        ? [
            [start, factor.kappa, factor.theta, factor.xi].map(value => num(fixed(value, 4))),
            num(significant((2 * factor.kappa * factor.theta) / factor.xi ** 2, 3)),
          ]
        : el("td.muted", { colspan: 5 }, "deterministic"),
    );
  const rate = side => factor(`${currencyOf(model, side)} rate`, model[side].cir?.g0, model[side].cir);
  const [domestic, foreign] = ["domestic", "foreign"].map(side => currencyOf(model, side));
  const { correlation, fit, provenance, variance } = model;
  return [
    table(
      ["Factor", "#Start", "#κ", "#θ", "#ξ", "#Feller"],
      [factor("Variance", variance.v0, variance), rate("domestic"), rate("foreign")],
    ),
    el(
      "dl.facts",
      fact("ρ spot, variance", fixed(variance.rho, 3)),
      fact(`ρ spot, ${domestic}`, fixed(correlation.spotDomestic, 3)),
      fact(`ρ spot, ${foreign}`, fixed(correlation.spotForeign, 3)),
      fact(`ρ ${domestic}, ${foreign}`, fixed(correlation.domesticForeign, 3)),
    ),
    el(
      "dl.facts",
      fact("Valuation date", givenDate(model.valuationDate)),
      fact("Spot date", givenDate(model.spotDate)),
      fact("Moment explosion", fit.explosionTime == null ? null : `after ${fixed(fit.explosionTime, 1)} years`),
    ),
    provenance &&
      el(
        "dl.facts.small",
        fact("Model id", model.modelId),
        fact("Sequence", model.sequence),
        fact("Parent", provenance.parentModelId),
        fact("Snapshot", `#${provenance.snapshotSequence}`),
        fact("Particles", fixed(provenance.particles)),
        fact("Seed", provenance.seed),
      ),
  ];
}

/** @type {(model: Model) => Child} */
export function stageTable({ provenance }) {
  if (!provenance) return empty("This model does not say how it was made.");
  const longest = Math.max(...provenance.stages.map(stage => stage.milliseconds), 1e-9);
  const row = stage =>
    el(
      "tr",
      { class: ["ran", "resumed"].includes(stage.action) ? null : "muted" },
      el("th", { scope: "row" }, words(stage.name)),
      el("td.action", stage.action),
      el("td.bar", { style: `--share: ${(stage.milliseconds / longest).toFixed(2)}` }),
      el("td.num.time", milliseconds(stage.milliseconds)),
    );
  return [table(["Stage", "Action", "", "#Time"], provenance.stages.map(row)), el("p.muted", provenance.reason)];
}
