import { themeColor } from "./chart.js";
import { fixed, percent } from "./format.js";

const daysInYear = 365;

/** So that a day's variance reads as the square of its standard move in percent. */
const percentSquared = 1e4;

/** @param {DayVariance} day */
function dayKind({ weight, isWeekend }) {
  if (weight == null) return isWeekend ? "Weekend" : "Weekday";
  return weight > 1 ? "Event" : "Holiday";
}

const dayColors = { Weekday: "accent", Weekend: "muted", Holiday: "good", Event: "foreign" };

/** @param {DayVariance} day */
const dayLabel = ({ date, variance, weight }) =>
  [
    `<b>${date}</b>`,
    `standard move ${percent(Math.sqrt(variance))}`,
    `as a vol, ${percent(Math.sqrt(variance * daysInYear))}`,
    weight != null && `weight ${fixed(weight, 2)}`,
  ]
    .filter(Boolean)
    .join("<br>");

/**
 * The at-the-money variance of each FX day.
 * @type {(model: Model, days: DayVariance[]) => Figure | string}
 */
export function clockFigure(model, days) {
  if (!days.length) return "This model has no clock: every calendar day counts alike.";
  const traces = Object.entries(dayColors).map(([name, color]) => {
    const own = days.filter(day => dayKind(day) === name);
    return {
      type: "bar",
      name,
      x: own.map(day => day.date),
      y: own.map(day => percentSquared * day.variance),
      hovertext: own.map(dayLabel),
      hoverinfo: "text",
      marker: { color: themeColor(color) },
    };
  });
  return {
    view: model.pair ?? "clock",
    traces: traces.filter(trace => trace.x.length),
    layout: {
      xaxis: { type: "date", showgrid: false },
      yaxis: { title: "Variance, %²" },
      barmode: "overlay",
      showlegend: true,
    },
  };
}
