import { el, empty } from "./dom.js";

const chartConfig = {
  displaylogo: false,
  showTips: false,
  doubleClick: "autosize",
  modeBarButtons: [["autoScale2d", "toImage"]],
};

/**
 * Plotly reads a few HTML tags in its labels; this keeps outside text literal.
 * @type {(text: string) => string}
 */
export const literal = text => String(text).replace(/[&<>%]/g, character => `&#${character.charCodeAt(0)};`);

const swatch = document.body.appendChild(el("span", { hidden: true }));

/**
 * One of the style sheet's colours, as the present theme resolves it.
 * @type {(name: string) => string}
 */
export function themeColor(name) {
  swatch.style.color = `var(--${name})`;
  return getComputedStyle(swatch).color;
}

const charts = new Set();
let drawing = false;

/** Draws the stale charts that are in view, resting so that drawing takes at most a fifth of a core. */
async function drawStale() {
  if (drawing) return;
  drawing = true;
  try {
    for (let next; (next = [...charts].find(chart => chart.stale && chart.wanted)); ) {
      const start = performance.now();
      const isUpdate = next.drawn;
      Object.assign(next, { stale: false, drawn: true });
      charts.delete(next);
      charts.add(next);
      await next.draw();
      await new Promise(resolve => setTimeout(resolve, isUpdate ? Math.min(4 * (performance.now() - start), 500) : 0));
    }
  } finally {
    drawing = false;
  }
}

export function redrawCharts() {
  charts.forEach(chart => (chart.stale ||= chart.drawn));
  drawStale();
}

matchMedia("(prefers-color-scheme: dark)").addEventListener("change", redrawCharts);

/**
 * A chart's node, and `show`, which takes a function that returns the figure or the reason why there is none.
 * @param {string} label
 * @param {{ complete: boolean }} options
 */
export function createChart(label, { complete }) {
  const plot = el("div.plot", { role: "img", "aria-label": label });
  const reason = empty("");
  const node = el("div.chart", plot, reason);
  const chart = { wanted: complete, stale: false, drawn: false, draw };
  /** @type {() => Figure | string} */
  let makeFigure;

  async function draw() {
    const figure = makeFigure();
    plot.hidden = typeof figure === "string";
    reason.textContent = typeof figure === "string" ? figure : "";
    const size = { width: node.clientWidth, height: node.clientHeight };
    if (typeof figure !== "string" && size.width)
      await Plotly.react(plot, figure.traces, { ...themedLayout(figure), ...size }, chartConfig);
  }

  charts.add(chart);
  new IntersectionObserver(
    entries => {
      chart.wanted = complete || entries.at(-1).isIntersecting;
      drawStale();
    },
    { rootMargin: "100px" },
  ).observe(node);
  new ResizeObserver(() => {
    chart.stale = Boolean(makeFigure);
    drawStale();
  }).observe(node);

  return {
    node,
    /** @param {() => Figure | string} figure */
    show(figure) {
      makeFigure = figure;
      chart.stale = true;
      drawStale();
    },
  };
}

/** @type {(figure: Figure) => object} */
function themedLayout({ layout, view }) {
  const [text, muted, line, surface] = ["text", "muted", "line", "panel"].map(themeColor);
  const axis = ({ title = "", ...rest }) => ({
    gridcolor: line,
    linecolor: line,
    zeroline: false,
    title: { text: title, standoff: 6 },
    ...rest,
  });
  const axes = Object.entries(layout)
    .filter(([name]) => name.includes("axis"))
    .map(([name, value]) => [name, axis(value)]);
  return {
    uirevision: view,
    font: { family: getComputedStyle(document.body).fontFamily, size: 11, color: muted },
    paper_bgcolor: surface,
    plot_bgcolor: surface,
    margin: { l: 50, r: 12, t: 8, b: 38 },
    hovermode: "closest",
    hoverlabel: { bgcolor: surface, bordercolor: muted, font: { color: text, size: 12 } },
    modebar: { bgcolor: surface, color: muted, activecolor: text },
    legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom", tracegroupgap: 0 },
    ...layout,
    ...Object.fromEntries(axes),
  };
}

/**
 * The two traces that compare a model (a line) with its market (rings). Points are { x, market, model, label }.
 * @type {(name: string, color: string, points: Record<string, any>[], options?: object) => object[]}
 */
export function fitTraces(name, color, points, options = {}) {
  const shared = { x: points.map(point => point.x), name: literal(name), legendgroup: name, ...options };
  return [
    {
      ...shared,
      y: points.map(point => point.model),
      hoverinfo: "skip",
      mode: "lines+markers",
      line: { color, width: 1.5, shape: "spline", smoothing: 0.8 },
      marker: { size: 3 },
    },
    {
      ...shared,
      y: points.map(point => point.market),
      text: points.map(point => point.label),
      hoverinfo: "text",
      mode: "markers",
      marker: { color, symbol: "circle-open", size: 7 },
      showlegend: false,
    },
  ];
}

/**
 * A time axis that is even in √t, labelled with as many of the quoted tenors as fit.
 * @type {(quotes: FittedQuote[]) => object}
 */
export function expiryAxis(quotes) {
  const tenors = [...new Map(quotes.map(quote => [Math.sqrt(quote.time), quote.tenor]))].sort(([a], [b]) => b - a);
  const ticks = [];
  for (const tenor of tenors) if (!ticks.length || ticks.at(-1)[0] - tenor[0] > tenors[0][0] / 15) ticks.push(tenor);
  if (!ticks.length) return { title: "√years" };
  return {
    title: "Expiry",
    tickvals: ticks.map(([x]) => x),
    ticktext: ticks.map(([, tenor]) => literal(tenor)),
    tickangle: 0,
  };
}
