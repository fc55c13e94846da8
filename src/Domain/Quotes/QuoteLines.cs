using System.Collections.Immutable;
using System.Text;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Quotes;

/// <summary>Reads quotes from JSON Lines: a quote message on each line.</summary>
public static class QuoteLines
{
    /// <summary>The quotes in order, or what is wrong with the first bad line. Blank lines are skipped.</summary>
    public static Result<ImmutableArray<Quote>> Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        var quotes = ImmutableArray.CreateBuilder<Quote>();
        using var reader = new StringReader(text);
        for (var number = 1; reader.ReadLine() is { } line; number++)
        {
            if (string.IsNullOrWhiteSpace(line))
                continue;
            var parsed = QuoteJson.Parse(Encoding.UTF8.GetBytes(line));
            if (!parsed.IsSuccess)
                return Failure.BadInput($"Line {number}: {parsed.Failure.Message}");
            quotes.AddRange(parsed.Value);
        }
        return quotes.DrainToImmutable();
    }
}
