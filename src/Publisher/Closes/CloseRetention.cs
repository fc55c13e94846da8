using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;

namespace LsvStream.Publisher.Closes;

/// <summary>The size of all the parts of one close.</summary>
internal readonly record struct CloseSize(CurrencyPair Pair, DateOnly Date, long Bytes);

/// <summary>Decides how many of a pair's closes stay, so that all pairs' fit in a publisher's memory.</summary>
internal static class CloseRetention
{
    /// <summary>The rest of the table is for a day's new closes, which are written before the oldest go.</summary>
    private const double ShareOfTable = 0.75;

    private const long BytesPerMegabyte = 1 << 20;

    /// <summary>
    /// How many of the pair's latest closes fit: at least one. A pair may use what the others leave, and never has to
    /// go under an equal share.
    /// </summary>
    public static int Fitting(CurrencyPair pair, IReadOnlyList<CloseSize> all, ServiceSettings settings)
    {
        var room = ShareOfTable * settings.MaxTopicMegabytes * BytesPerMegabyte;
        var others = all.Where(close => close.Pair != pair).ToList();
        var equalShare = room / (others.DistinctBy(close => close.Pair).Count() + 1);
        var left = Math.Max(equalShare, room - others.Sum(close => close.Bytes));
        var fitting = 0;
        foreach (var close in all.Where(close => close.Pair == pair).OrderByDescending(close => close.Date))
        {
            left -= close.Bytes;
            if (left < 0)
                break;
            fitting++;
        }
        return Math.Max(1, fitting);
    }
}
