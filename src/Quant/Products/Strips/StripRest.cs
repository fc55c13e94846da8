using System.Runtime.CompilerServices;
using LsvStream.Domain.Clocks;
using LsvStream.Domain.Trades;
using LsvStream.Quant.Pricing.Scenarios;
using LsvStream.Quant.Products.Payoffs;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Products.Strips;

/// <summary>The remaining fixings of a TARN or an accumulator, as <see cref="StripLedger"/> would enter them.</summary>
/// <param name="Terms">The terms.</param>
/// <param name="Fixings">The fixings to come.</param>
/// <param name="TargetLeft">The gains that would end the trade.</param>
/// <param name="CountLeft">The fixings with a gain that would end it, if they are counted.</param>
/// <param name="EdgeShare">The half width of its ramps, as a share of the spread of what they compare.</param>
internal sealed record StripRest(
    StripTerms Terms, StripFixing[] Fixings, double TargetLeft, int? CountLeft, double EdgeShare = SoftEdge.Share)
{
    public IEnumerable<double> Times => Fixings.Select(fixing => fixing.Point.Time);

    /// <summary>The gains that would end the trade or, if it only counts them, their number.</summary>
    public double Left => Terms.CountsOnly ? CountLeft!.Value : TargetLeft;

    /// <summary>Most strips end long before their last fixing.</summary>
    public double TypicalTime => Fixings[Math.Min(Fixings.Length - 1, Fixings.Length / 4 + 1)].Point.Time;

    public SoftEdge TargetEdge =>
        new(EdgeShare * Math.Min(0.5 * TargetLeft, Fixings[^1].Deviation * Fixings[^1].Strike));

    /// <summary>1 if the fixing that reaches the target pays in this way, and 0 if not.</summary>
    public Floats Pays(LastPayment way) => All(Terms.LastPayment == way ? 1f : 0f);

    /// <summary>Writes each path's discounted payments, given spot and the discount factor at each fixing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(ReadOnlySpan<Floats[]> rows, float scale, Floats[] value)
    {
        var state = Start(stackalloc Floats[StripState.Rows * value.Length]);
        Array.Clear(value);
        for (var k = 0; k < Fixings.Length; k++)
            Enter(k, rows, scale, state, value);
    }

    /// <summary>The paths before the first of the fixings.</summary>
    public StripState Start(Span<Floats> storage)
    {
        var state = new StripState(storage);
        state.Alive.Fill(Floats.One);
        state.GainsLeft.Fill(All(TargetLeft));
        state.WinsLeft.Fill(All(CountLeft ?? 0));
        return state;
    }

    /// <summary>Takes the paths over one fixing, and adds what it pays to <paramref name="value"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Enter(int fixing, ReadOnlySpan<Floats[]> rows, float scale, StripState state, Span<Floats> value)
    {
        var spot = rows[2 * fixing].AsSpan(0, value.Length);
        var discount = rows[2 * fixing + 1].AsSpan(0, value.Length);
        var alive = state.Alive[..value.Length];
        var gainsLeft = state.GainsLeft[..value.Length];
        var winsLeft = state.WinsLeft[..value.Length];
        var levels = new StripLevels(Terms, Fixings[fixing], scale, EdgeShare);
        var target = TargetEdge;
        var counts = CountLeft is not null;
        var gearing = All(Terms.Gearing);
        var paysInFull = Pays(LastPayment.Full);
        var paysExactly = Pays(LastPayment.Exact);
        var weight = All(Fixings[fixing].Weight * Fixings[fixing].Point.DiscountScale);
        for (var i = 0; i < value.Length; i++)
        {
            levels.Deal(spot[i], out var gain, out var loss);
            var fixes = Min(alive[i], levels.Survives(spot[i]));
            var lastPayment = MulAdd(paysInFull, gain, paysExactly * Clamp(gainsLeft[i], Floats.Zero, gain));
            gainsLeft[i] -= gain;
            var goesOn = Min(fixes, target.IsPositive(gainsLeft[i]));
            if (counts)
            {
                winsLeft[i] -= levels.Wins(spot[i]);
                goesOn = Clamp(winsLeft[i], Floats.Zero, goesOn);
            }
            alive[i] = goesOn;
            var paid = MulAdd(goesOn, MulAdd(loss, gearing, gain), (fixes - goesOn) * lastPayment);
            value[i] = MulAdd(paid * weight, discount[i], value[i]);
        }
    }
}

/// <summary>What a block of paths carries from one fixing to the next, or the slopes of a value in that.</summary>
internal readonly ref struct StripState(Span<Floats> storage)
{
    public const int Rows = 3;

    /// <summary>The share of each path that the strip is still running on.</summary>
    public Span<Floats> Alive { get; } = Row(storage, 0);

    public Span<Floats> GainsLeft { get; } = Row(storage, 1);

    public Span<Floats> WinsLeft { get; } = Row(storage, 2);

    private static Span<Floats> Row(Span<Floats> storage, int row) =>
        storage.Slice(row * storage.Length / Rows, storage.Length / Rows);
}

/// <summary>A fixing of a strip that is still to come.</summary>
/// <param name="Index">Its place among all the strip's fixings.</param>
/// <param name="Point">Where it falls on the model's clock.</param>
/// <param name="Strike">Its strike.</param>
/// <param name="Weight">Its foreign amount, for each unit of the strip.</param>
/// <param name="Deviation">The spread of ln S at it.</param>
/// <param name="Period">The variance since the fixing before.</param>
internal sealed record StripFixing(
    int Index, ClockPoint Point, double Strike, double Weight, double Deviation, VariancePeriod Period);
