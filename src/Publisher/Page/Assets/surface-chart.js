import { expiryAxis } from "./chart.js";

/**
 * A surface as a heat map, which needs no WebGL. `scale` and `suffix` give the unit that is shown.
 * @param {Model} model
 * @param {SurfaceGrid} grid
 * @param {{ name: string, scale?: number, suffix?: string }} unit
 * @returns {Figure | string}
 */
export function surfaceFigure(model, grid, { name, scale = 1, suffix = "" }) {
  if (!grid) return `This model carries no ${name}.`;
  return {
    view: model.pair ?? name,
    traces: [
      {
        type: "heatmap",
        x: grid.times.map(Math.sqrt),
        y: grid.deviations,
        z: grid.values.map(row => row.map(value => scale * value)),
        customdata: grid.spots.map(row => row.map((spot, column) => [spot, grid.times[column]])),
        hovertemplate:
          `${name} <b>%{z:.4~r}${suffix}</b><br>spot %{customdata[0]:.5~r}<br>` +
          `%{customdata[1]:.3~r} years<extra></extra>`,
        zsmooth: "fast",
        colorscale: "Viridis",
        colorbar: { thickness: 10, outlinewidth: 0, ticksuffix: suffix, xpad: 4, ypad: 0 },
      },
    ],
    layout: {
      xaxis: { ...expiryAxis(model.fit.quotes), showgrid: false, ticks: "outside", ticklen: 3 },
      yaxis: { title: "Std devs from the forward", showgrid: false, ticks: "outside", ticklen: 3 },
    },
  };
}
