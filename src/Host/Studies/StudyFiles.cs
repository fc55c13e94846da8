using System.Text;
using LsvStream.Host.Cli;
using LsvStream.Studies.Paper;
using nietras.SeparatedValues;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace LsvStream.Host.Studies;

/// <summary>Saves a study's tables as CSV and its charts as SVG.</summary>
internal static class StudyFiles
{
    /// <summary>A line with more points than this is drawn without markers.</summary>
    private const int MostMarkers = 40;

    // Okabe and Ito's colours, which stay apart under colour blindness.
    private static readonly string[] Colours = ["#D55E00", "#0072B2", "#009E73", "#CC79A7"];

    public static void Write(string folder, StudyResult result)
    {
        foreach (var table in result.Tables)
            OutputFile.Write(Path.Combine(folder, $"{table.Name}.csv"), Encoding.UTF8.GetBytes(Csv(table)));
        foreach (var chart in result.Charts)
            OutputFile.Write(Path.Combine(folder, $"{chart.Name}.svg"), Encoding.UTF8.GetBytes(Svg(chart)));
    }

    private static string Csv(StudyTable table)
    {
        using var writer = Sep.New(',').Writer(options => options with { Escape = true }).ToText();
        foreach (var cells in table.Rows)
        {
            using var row = writer.NewRow();
            row[table.Columns].Set(cells);
        }
        return writer.ToString();
    }

    private static string Svg(StudyChart chart)
    {
        var plot = new PlotModel
        {
            Title = chart.Title,
            TitleFontSize = 15,
            Background = OxyColors.White,
            DefaultFont = "sans-serif",

            // The exporter underestimates the width of text, so the legend needs spare room on its right.
            Padding = new(16, 16, 70, 16),
        };
        plot.Axes.Add(AxisOf(chart.X, AxisPosition.Bottom));
        plot.Axes.Add(AxisOf(chart.Y, AxisPosition.Left));
        plot.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.RightTop,
            LegendLineSpacing = 6,
        });
        foreach (var (k, line) in chart.Lines.Index())
        {
            var colour = line.IsReference ? OxyColors.Black : OxyColor.Parse(Colours[k % Colours.Length]);
            var series = new LineSeries
            {
                Title = line.Title,
                Color = colour,
                MarkerFill = colour,
                StrokeThickness = line.IsReference ? 1 : 2,
                LineStyle = line.IsReference ? LineStyle.Dash : LineStyle.Solid,
                MarkerType = line.IsReference || line.Points.Length > MostMarkers ? MarkerType.None : MarkerType.Circle,
            };
            series.Points.AddRange(line.Points.Select(point => new DataPoint(point.X, point.Y)));
            plot.Series.Add(series);
        }
        return SvgExporter.ExportToString(plot, 860, 480, isDocument: true);
    }

    private static Axis AxisOf(ChartAxis chart, AxisPosition position)
    {
        Axis axis = chart.IsLogarithmic ? new LogarithmicAxis() : new LinearAxis();
        axis.Title = chart.Title;
        axis.Position = position;
        axis.StringFormat = "#,0.####";
        axis.AxisTitleDistance = 12;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MinimumPadding = 0.04;
        axis.MaximumPadding = 0.04;
        return axis;
    }
}
