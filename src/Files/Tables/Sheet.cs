namespace LsvStream.Files.Tables;

/// <summary>The rows of a worksheet or a delimited file, without the empty ones.</summary>
/// <param name="Place">The file, and the sheet's name in a workbook.</param>
/// <param name="Rows">In order.</param>
/// <param name="Separator">What parted the cells; null in a workbook.</param>
internal sealed record Sheet(Place Place, List<Row> Rows, char? Separator = null)
{
    /// <summary>The most cells that one file may have, empty ones included.</summary>
    public const int MaxCells = 4_000_000;

    public static string TooManyCells => $"The file has more than {MaxCells:N0} cells. Split it, or use JSON Lines.";
}
