using LsvStream.Domain.Primitives;

namespace LsvStream.Files.Tables;

/// <summary>
/// Reads the numbers and dates of one sheet. A cell that could be read in two ways follows the user's flag, or else the
/// sheet's other cells if they agree; failing that it is refused.
/// </summary>
internal sealed class CellReader(Sheet sheet, InputCollector input)
{
    /// <summary>The spreadsheet serial numbers of 1970 and 2100.</summary>
    private const double FirstSerial = 25_569, LastSerial = 73_051;

    private readonly Lazy<DecimalMark?> sheetMark = new(() =>
        Texts(sheet).Select(NumberText.Evidence).OfType<DecimalMark>().Distinct().ToList() is [var only] ? only : null);

    private readonly Lazy<DateOrder?> sheetOrder = new(() =>
        Texts(sheet).SelectMany(DateText.Evidence).Distinct().ToList() is [var only] ? only : null);

    /// <param name="cell">The cell.</param>
    /// <param name="isSmall">The number cannot be in the thousands, so its one mark is the decimal mark.</param>
    public Result<Amount> Number(Cell cell, bool isSmall = false)
    {
        if (cell.Value is double stored)
            return new Amount(stored, cell.ShownAsPercent);
        var point = NumberText.Parse(cell.Text, DecimalMark.Point);
        var comma = NumberText.Parse(cell.Text, DecimalMark.Comma);
        if (point is not { } byPoint || comma is not { } byComma || byPoint == byComma)
            return (point ?? comma) is { } only
                ? only
                : Failure.BadInput($"{UserText.Quote(cell.Text)} is not a number.");
        if (isSmall)
            return Math.Abs(byPoint.Value) < Math.Abs(byComma.Value) ? byPoint : byComma;
        // A file that parts its cells with commas, or a workbook, does not group thousands with points.
        var usual = cell.Text.Contains('.') && sheet.Separator is ',' or null ? DecimalMark.Point : (DecimalMark?)null;
        return (input.Hints.DecimalMark ?? sheetMark.Value ?? usual) switch
        {
            DecimalMark.Point => byPoint,
            DecimalMark.Comma => byComma,
            _ => Failure.BadInput(
                $"{UserText.Quote(cell.Text)} could be {byPoint.Value} or {byComma.Value}. "
                + "Say which with --decimal point or --decimal comma."),
        };
    }

    /// <summary>A rate or a vol. The divisor is asked for only if the cell has no unit of its own.</summary>
    public Result<double> Decimal(Cell cell, Func<double> divisor) =>
        Number(cell, isSmall: true)
            .Then<Amount, double>(amount => amount.HasUnit ? amount.Value : amount.AsDecimal(divisor()));

    /// <summary>A spot or forward points, which are never in percent.</summary>
    public Result<double> Plain(Cell cell) => Number(cell).Then<Amount, double>(amount =>
        amount.HasUnit ? Failure.BadInput($"{UserText.Quote(cell.Text)} must be a plain number.") : amount.Value);

    public Result<DateOnly> Date(Cell cell) =>
        Split(cell).Then<(DateOnly Date, string Clock), DateOnly>(parts => parts.Date);

    /// <summary>A date with or without its time of day, which may be in a cell of its own.</summary>
    public Result<DateTimeOffset> Time(Cell cell, Cell? clock = null) =>
        Split(cell).Then(parts => (clock?.Text ?? parts.Clock) is { Length: > 0 } time
            ? DateText.At(parts.Date, time)
            : input.TimeOn(parts.Date));

    private Result<(DateOnly Date, string Clock)> Split(Cell cell)
    {
        if (cell.Value is DateTime stored)
            return Split(stored);
        if (!DateText.Recognises(cell.Text)
            && Number(cell) is { IsSuccess: true, Value.Value: >= FirstSerial and < LastSerial and var serial })
            return Split(DateTime.FromOADate(serial));
        // Most dates leave no doubt, and then the rest of the sheet need not be searched.
        return DateText.Parse(cell.Text, input.Hints.DateOrder) is { IsSuccess: true } certain
            ? certain
            : DateText.Parse(cell.Text, input.Hints.DateOrder ?? sheetOrder.Value);
    }

    /// <summary>A serial number is a fraction of a day, so it is only good to the nearest second.</summary>
    private static (DateOnly Date, string Clock) Split(DateTime stored)
    {
        var time = stored.Year < DateTime.MaxValue.Year ? stored.AddMilliseconds(500) : stored;
        return (DateOnly.FromDateTime(time), time.TimeOfDay.TotalSeconds < 1 ? "" : $"{time:HH:mm:ss}");
    }

    private static IEnumerable<string> Texts(Sheet sheet) =>
        sheet.Rows.SelectMany(row => row.Filled).Where(cell => cell.Value is null).Select(cell => cell.Text);
}
