import { expiryAxis, fitTraces, literal } from "./chart.js";
import { percent, signed, significant } from "./format.js";
import { byExpiry, errorBp, pillarPosition, pillarsOf } from "./quotes.js";

export const smileAxes = ["delta", "strike", "expiry"];

/**
 * Market against model vols: a line an expiry across delta or strike, or a line a pillar across expiry.
 * @type {(model: Model, axis: string) => Figure | string}
 */
export function smileFigure(model, axis) {
  const quotes = model.fit.quotes;
  if (!quotes.length) return "This model lists no option quotes.";
  const pillars = pillarsOf(quotes);
  const smiles = byExpiry(quotes);
  const across = pillars.length === 1 ? "expiry" : axis;
  /** @type {[string, FittedQuote[]][]} */
  const lines =
    across === "expiry"
      ? pillars.map(pillar => [pillar, [...smiles.values()].flat().filter(quote => quote.pillar === pillar)])
      : [...smiles];
  /** @type {Record<string, [(quote: FittedQuote) => number, object]>} */
  const axes = {
    delta: [
      quote => pillarPosition(quote.pillar),
      { title: "Delta", tickvals: pillars.map(pillarPosition), ticktext: pillars.map(literal) },
    ],
    strike: [quote => quote.strike, { title: "Strike" }],
    expiry: [quote => Math.sqrt(quote.time), expiryAxis(quotes)],
  };
  const [x, xaxis] = axes[across];
  const point = quote => ({
    x: x(quote),
    market: 100 * quote.marketVol,
    model: 100 * quote.modelVol,
    label: smileLabel(quote),
  });
  return {
    view: `${model.pair} ${across}`,
    traces: lines.flatMap(([name, line], index) => fitTraces(name, rampColor(index, lines.length), line.map(point))),
    layout: {
      xaxis,
      yaxis: { title: "Implied vol, %" },
      showlegend: true,
      legend: { tracegroupgap: 0, font: { size: 10 }, y: 0.5 },
    },
  };
}

/** @type {(quote: FittedQuote) => string} */
const smileLabel = quote =>
  `<b>${literal(quote.tenor)} ${literal(quote.pillar)}</b> at ${significant(quote.strike, 5)}<br>` +
  `market ${percent(quote.marketVol, 3)}<br>model ${percent(quote.modelVol, 3)} (${signed(errorBp(quote), 1)} bp)`;

/** From amber through green to violet, at a lightness that reads in both themes. */
const rampColor = (index, count) => `hsl(${Math.round(28 + (250 * index) / Math.max(count - 1, 1))}, 58%, 50%)`;
