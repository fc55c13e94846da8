namespace LsvStream.Quant.Particles;

/// <summary>What the rates do to the leverage at one time, by node.</summary>
internal sealed class RatesEffect(int nodes)
{
    /// <summary>The paper's Q/(½K²C_KK), a variance.</summary>
    public double[] Term { get; } = new double[nodes];

    /// <summary>E[DV|y]/E[D|y] over the two-factor E[V|y], less 1.</summary>
    public double[] Lift { get; } = new double[nodes];

    public void CopyTo(RatesEffect other)
    {
        Term.CopyTo(other.Term, 0);
        Lift.CopyTo(other.Lift, 0);
    }
}
