import { fitTraces, literal, themeColor } from "./chart.js";
import { fixed, percent, words } from "./format.js";
import { groupBy } from "./quotes.js";

/** @type {(model: Model, side: string) => string} */
export const currencyOf = (model, side) => model[side].currency || words(side);

/**
 * Both zero curves, and the FX forward on its own scale.
 * @type {(model: Model, curves: CurvePoint[]) => Figure}
 */
export function curveFigure(model, curves) {
  const x = curves.map(point => point.time);
  const zeroRates = side => ({
    x,
    y: curves.map(point => 100 * point[side]),
    name: literal(currencyOf(model, side)),
    mode: "lines",
    line: { color: themeColor(side), width: 2 },
    hovertemplate: "%{y:.3f}%",
  });
  const forward = {
    x,
    y: curves.map(point => point.forward),
    name: "FX forward",
    yaxis: "y2",
    mode: "lines",
    line: { color: themeColor("muted"), width: 1.5, dash: "dot" },
    hovertemplate: "%{y:.5~r}",
  };
  return {
    view: model.pair ?? "curves",
    traces: [zeroRates("domestic"), zeroRates("foreign"), forward],
    layout: {
      xaxis: { title: "Years", rangemode: "tozero", hoverformat: ".2f" },
      yaxis: { title: "Zero rate, %" },
      yaxis2: { title: "FX forward", overlaying: "y", side: "right", showgrid: false, tickmode: "auto" },
      hovermode: "x unified",
      margin: { l: 50, r: 54, t: 8, b: 38 },
    },
  };
}

/** @type {(cap: FittedCap, vol: number) => string} */
export const capVol = (cap, vol) => (cap.volType === "normal" ? `${fixed(1e4 * vol, 1)} bp` : percent(vol));

/**
 * Cap vols as quoted. Normal and Black vols differ a hundredfold, so each kind has its own scale.
 * @type {(model: Model) => Figure | string}
 */
export function capFigure(model) {
  const caps = model.fit.caps;
  if (!caps.length) {
    return model.domestic.cir || model.foreign.cir
      ? "This model lists no caps: its short-rate parameters were given."
      : "No caps were fitted: both rates are deterministic.";
  }
  const isNormal = cap => cap.volType === "normal";
  const kinds = [...new Set(caps.map(isNormal))];
  const lines = groupBy(
    [...caps].sort((a, b) => a.time - b.time),
    cap => `${cap.currency} ${words(cap.volType)}`,
  );
  const traces = [...lines].flatMap(([name, line]) => {
    const scale = isNormal(line[0]) ? 1e4 : 100;
    const points = line.map(cap => ({
      x: cap.time,
      market: scale * cap.marketVol,
      model: scale * cap.modelVol,
      label: capLabel(cap),
    }));
    const color = themeColor(line[0].currency === model.domestic.currency ? "domestic" : "foreign");
    return fitTraces(name, color, points, { yaxis: isNormal(line[0]) === kinds[0] ? "y" : "y2" });
  });
  const titles = kinds.map(normal => (normal ? "Normal vol, bp" : "Black vol, %"));
  return {
    view: model.pair ?? "caps",
    traces,
    layout: {
      xaxis: { title: "Years", rangemode: "tozero" },
      yaxis: { title: titles[0] },
      yaxis2: { title: titles[1], overlaying: "y", side: "right", showgrid: false, tickmode: "auto" },
      showlegend: true,
      margin: { l: 50, r: titles[1] ? 54 : 12, t: 8, b: 38 },
    },
  };
}

/** @type {(cap: FittedCap) => string} */
const capLabel = cap =>
  `<b>${literal(cap.currency)} ${literal(cap.tenor)}</b> at ${percent(cap.strike, 3)}<br>` +
  `market ${capVol(cap, cap.marketVol)}<br>model ${capVol(cap, cap.modelVol)}`;
