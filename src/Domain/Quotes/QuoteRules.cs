using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Quotes;

/// <summary>The checks that one quote can fail with no other in sight. Null means that it passes.</summary>
internal static class QuoteRules
{
    public static Failure? Check(Quote quote)
    {
        var problem = quote switch
        {
            { Time.Year: < QuoteLimits.FirstYear } =>
                $"the time {quote.Time:yyyy-MM-dd} is before {QuoteLimits.FirstYear}.",
            { Time.Year: > QuoteLimits.LastYear } => $"the time {quote.Time:yyyy-MM-dd} is far in the future.",
            _ => quote.Accept(ValueProblem.Visitor),
        };
        return problem is null ? null : Refuse(quote, problem);
    }

    /// <summary>No market's clock is that far out, so the quote's date is a slip.</summary>
    public static Failure? CheckTime(Quote quote, DateTimeOffset now, TimeSpan allowedLead) =>
        quote.Time - now > allowedLead
            ? Refuse(
                quote, $"the time {quote.Time.UtcDateTime:s}Z is far in the future; it is now {now.UtcDateTime:s}Z.")
            : null;

    private static Failure Refuse(Quote quote, string problem) =>
        Failure.BadInput($"{InstrumentKey.Of(quote)}: {problem}");

    private static string? CapProblem(CapQuote cap) =>
        Decimal("vol", cap.Vol, QuoteLimits.CapVol(cap.Currency, cap.VolType))
        ?? Decimal("strike", cap.Strike ?? 0, QuoteLimits.Rate(cap.Currency))
        ?? Decimal("shift", cap.Shift ?? 0, QuoteLimits.Shift)
        ?? cap switch
        {
            { VolType: CapVolType.ShiftedBlack, Shift: null } => "a shiftedBlack vol needs a \"shift\".",
            { VolType: CapVolType.Black, Shift: > 0 } => "a black vol has no \"shift\"; use the volType shiftedBlack.",
            { VolType: CapVolType.Black, Strike: <= 0 } =>
                "a Black vol has no meaning on a zero or negative strike; quote a normal or shiftedBlack vol.",
            { VolType: CapVolType.ShiftedBlack } when cap.Strike + cap.Shift <= 0 =>
                "a shifted Black vol has no meaning on a strike that is still negative or zero "
                + $"after the shift of {cap.Shift}.",
            _ => null,
        };

    private static string? ExpiryProblem(Quote quote, DateOnly? date) => date switch
    {
        { } expiry when expiry < DateOnly.FromDateTime(quote.Time.UtcDateTime) =>
            $"the expiry {expiry:O} is before the quote's time.",
        { Year: > QuoteLimits.LastYear } expiry => $"the expiry {expiry:O} is after {QuoteLimits.LastYear}.",
        _ => null,
    };

    private static string? Decimal(string name, double value, QuoteRange range) => Number(name, value, range) switch
    {
        null => null,
        var problem when range.Contains(value / 100) =>
            $"{problem} It looks like a percent: give a decimal, so {value / 100:G10} for {value}%.",
        var problem when range.Contains(value / 10_000) =>
            $"{problem} It looks like basis points: give a decimal, so {value / 10_000:G10} for {value} bp.",
        var problem => problem,
    };

    private static string? Number(string name, double value, QuoteRange range) =>
        range.Contains(value) ? null
        : !double.IsFinite(value) ? $"\"{name}\" is not a finite number."
        : value <= 0 && range.Min > 0 ? $"\"{name}\" is {value}, but must be positive."
        : $"\"{name}\" is {value}, outside the range {range.Min} to {range.Max}.";

    private sealed class ValueProblem : IQuoteVisitor<string?>
    {
        public static ValueProblem Visitor { get; } = new();

        public string? Visit(DepositQuote deposit) => RateProblem(deposit);

        public string? Visit(SwapQuote swap) => RateProblem(swap);

        public string? Visit(ZeroQuote zero) => RateProblem(zero);

        public string? Visit(CapQuote cap) => CapProblem(cap);

        public string? Visit(FxSpotQuote spot) => Number("rate", spot.Rate, QuoteLimits.Spot);

        public string? Visit(FxForwardQuote forward) =>
            Number("points", forward.Points, QuoteLimits.Points) ?? LevelProblem("spot", forward.Spot);

        public string? Visit(FxVolQuote vol) => vol.Pillar.IsValid
            ? Decimal("vol", vol.Vol, QuoteLimits.FxVol(vol.Pair, vol.Pillar.Kind)) ?? ExpiryProblem(vol, vol.Expiry)
            : "a pillar is ATM, or has a delta from 1 to 49.";

        public string? Visit(FxTouchQuote touch) =>
            Decimal("price", touch.Price, QuoteLimits.TouchPrice)
            ?? LevelProblem("lower", touch.Lower)
            ?? LevelProblem("upper", touch.Upper)
            ?? LevelProblem("spot", touch.Spot)
            ?? TouchRules.Problem(touch)
            ?? ExpiryProblem(touch, touch.Expiry);

        private static string? LevelProblem(string name, double? level) =>
            level is { } given ? Number(name, given, QuoteLimits.Spot) : null;

        private static string? RateProblem(RateQuote rate) =>
            Decimal("rate", rate.Rate, QuoteLimits.Rate(rate.Currency));
    }
}
