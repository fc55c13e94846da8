using LsvStream.Domain.Explain;
using LsvStream.Domain.Primitives;

namespace LsvStream.Engine.Explain;

/// <summary>One trade's worth on the two models, and on each scenario between them.</summary>
/// <remarks>
/// Time and spot decide a trade's life, so they are taken in turn. Vols, rates and parameters each move alone from
/// there, and the later model itself is used by no cause: their joint effect and the calibrations' noise are the rest.
/// </remarks>
/// <param name="Before">On the earlier model.</param>
/// <param name="Start">On its market, calibrated as the scenarios are.</param>
/// <param name="Time">On that at the later time.</param>
/// <param name="Spot">On that at the later spot, with the touches and fixings in between.</param>
/// <param name="Vols">As <paramref name="Spot"/>, with the later vols.</param>
/// <param name="Rates">As <paramref name="Spot"/>, with the later rates.</param>
/// <param name="Parameters">As <paramref name="Spot"/>, with the later parameters.</param>
/// <param name="After">On the later model.</param>
internal sealed record WorthSteps(
    Worth Before, Worth Start, Worth Time, Worth Spot, Worth Vols, Worth Rates, Worth Parameters, Worth After)
{
    public Failure? Error => new[] { Before, After, Start, Time, Spot, Vols, Rates, Parameters }
        .Select(worth => worth.Mark.Error).FirstOrDefault(error => error is not null);

    /// <summary>Each worth is converted at its own spot, so the conversion's change counts under spot.</summary>
    public Move InDomestic() => Split(worth => worth.ToDomestic);

    public TradeMove ToTradeMove() => new(After.Mark.TradeId, After.Mark.Product, After.Mark.Currency)
    {
        StateBefore = Before.Mark.State,
        StateAfter = After.Mark.State,
        Move = Error is null ? Split(_ => 1) : null,
        Error = Error,
    };

    private Move Split(Func<Worth, double> rate)
    {
        if (Before.Mark.Paid && After.Mark.Paid)
            return new();
        double Step(Worth from, Worth to) => rate(to) * to.Whole - rate(from) * from.Whole;
        return new()
        {
            Before = rate(Before) * Before.Value,
            After = rate(After) * After.Value,
            Cash = rate(After) * After.Cash - rate(Before) * Before.Cash,
            Time = Step(Start, Time),
            Spot = Step(Time, Spot),
            Vols = Step(Spot, Vols),
            Rates = Step(Spot, Rates),
            Parameters = Step(Spot, Parameters),
        };
    }
}
