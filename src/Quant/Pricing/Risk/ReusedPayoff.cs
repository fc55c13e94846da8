using LsvStream.Quant.Products.Payoffs;

namespace LsvStream.Quant.Pricing.Risk;

/// <summary>
/// A valued payoff as it stands, for other paths or another spot. Many threads may share the inner one.
/// </summary>
/// <remarks>It keeps any rule of exercise that was learnt: at the best rule, changing it is of second order.</remarks>
internal sealed class ReusedPayoff : Payoff
{
    private readonly Payoff inner;
    private readonly float spotFactor;

    public ReusedPayoff(Payoff inner, double spotFactor = 1)
        : base(inner.Observables)
    {
        this.inner = inner;
        this.spotFactor = (float)spotFactor;
        Horizon = inner.Horizon;
    }

    public override void Evaluate(ReadOnlySpan<Floats[]> rows, float scale, Floats[] value) =>
        inner.Evaluate(rows, scale * spotFactor, value);
}
