using System.Globalization;

namespace LsvStream.Studies.Paper;

/// <summary>What one study found.</summary>
internal sealed record StudyResult(StudyTable[] Tables, StudyChart[] Charts);

/// <summary>
/// A table, saved as <paramref name="Name"/>.csv. One that <paramref name="IsLong"/> is saved but not printed.
/// </summary>
internal sealed record StudyTable(string Name, string Title, string[] Columns, string[][] Rows, bool IsLong = false)
{
    /// <summary>A number to a fixed count of decimals; an empty cell when there is none.</summary>
    public static string Cell(double? value, int decimals = 2) =>
        value is { } number && double.IsFinite(number)
            ? number.ToString($"F{decimals}", CultureInfo.InvariantCulture) : "";
}

/// <summary>A line chart, saved as <paramref name="Name"/>.svg.</summary>
internal sealed record StudyChart(string Name, string Title, ChartAxis X, ChartAxis Y, ChartLine[] Lines);

internal sealed record ChartAxis(string Title, bool IsLogarithmic = false);

/// <summary>A line; one that <paramref name="IsReference"/> is dashed.</summary>
internal sealed record ChartLine(string Title, (double X, double Y)[] Points, bool IsReference = false);
