namespace LsvStream.Domain.Models;

/// <summary>Something that a user of the model should know.</summary>
/// <param name="Code">A stable camelCase name for the kind of warning.</param>
/// <param name="Message">What happened, naming the quote or value.</param>
public sealed record ModelWarning(string Code, string Message)
{
    /// <summary>The quote that it is about, such as <c>EURUSD 5Y ATM</c>; null unless it is about one.</summary>
    public string? Instrument { get; init; }

    /// <summary>The dates that it casts doubt on. Marks that rest on them repeat it; when null, no mark does.</summary>
    public DateSpan? BearsOn { get; init; }
}

/// <summary>The dates between two others, neither of which is included.</summary>
/// <param name="After">The last date before the span; null when it starts today.</param>
/// <param name="Before">The first date beyond the span; null when it has no end.</param>
public sealed record DateSpan(DateOnly? After = null, DateOnly? Before = null)
{
    internal static DateSpan All { get; } = new();

    /// <summary>Whether it has a date from <paramref name="first"/> to <paramref name="last"/>, inclusive.</summary>
    internal bool Overlaps(DateOnly first, DateOnly last) => !(last <= After) && !(first >= Before);
}
