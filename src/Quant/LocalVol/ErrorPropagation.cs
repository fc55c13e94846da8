using System.Runtime.CompilerServices;
using LsvStream.Quant.Numerics;

namespace LsvStream.Quant.LocalVol;

/// <summary>Turns errors in local variance into errors in the quotes' vols, for several sources at once.</summary>
/// <remarks>The price error e obeys Dupire's equation with a source: e_t = ½aK²e_KK + ½(a − σ²)K²C_KK.</remarks>
internal sealed class ErrorPropagation(int sources)
{
    private readonly DupireSystem system = new(sources);
    private LocalVolSpan? span;
    private double[] error = [], deposit = [], localVariance = [], diffusion = [];

    /// <summary>Moves on to the next span of the local vol.</summary>
    public void Enter(LocalVolSpan next)
    {
        var widened = new double[next.Grid.Nodes.Length * system.Lanes];
        error.CopyTo(widened, (widened.Length - error.Length) / 2);
        span = next;
        error = widened;
        deposit = new double[widened.Length];
        localVariance = Array.ConvertAll(next.Grid.Nodes, next.Curve.Variance);
        diffusion = new double[localVariance.Length];
        system.Use(next.Grid);
    }

    /// <summary>Takes one step, over which the model's local variance is a.</summary>
    /// <param name="dt">The step in years.</param>
    /// <param name="y">Rising points in forward moneyness.</param>
    /// <param name="excess">For each source, each point's probability times (a − σ²)/σ².</param>
    /// <param name="share">At each point, the share of σ² by which an error spreads; empty for all of it.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(double dt, double[] y, double[][] excess, ReadOnlySpan<double> share = default)
    {
        var nodes = span!.Grid.Nodes;
        var lanes = system.Lanes;
        Array.Clear(deposit);
        for (int point = 0, left = 0; point < y.Length; point++)
        {
            while (left < nodes.Length - 2 && nodes[left + 1] < y[point])
                left++;
            var onRight = Math.Clamp((y[point] - nodes[left]) / (nodes[left + 1] - nodes[left]), 0, 1);
            var weight = dt * Math.Exp(0.5 * y[point]) / (share.IsEmpty ? 1 : share[point]);
            for (var source = 0; source < excess.Length; source++)
            {
                deposit[left * lanes + source] += weight * excess[source][point] * (1 - onRight);
                deposit[(left + 1) * lanes + source] += weight * excess[source][point] * onRight;
            }
        }
        if (share.IsEmpty)
            Array.Fill(diffusion, 1);
        else
            Spline.Resample(y, share, nodes, diffusion, cubic: false);
        var inertia = system.Inertia;
        for (var node = 0; node < nodes.Length; node++)
            inertia.Slice(node * lanes, lanes).Fill(2 / (localVariance[node] * diffusion[node]));
        system.ImplicitStep(error, deposit, dt);
    }

    /// <summary>One source's error in each vol of the current span's expiry.</summary>
    public double[] VolErrors(int source)
    {
        var target = span!.Target;
        var errors = new double[target.Vols.Length];
        Span<double> weights = stackalloc double[DupireGrid.PriceStencil];
        for (var option = 0; option < errors.Length; option++)
        {
            var y = target.Moneyness[option];
            var rootTime = Math.Sqrt(target.Time);
            span.Grid.PriceWeights(y, weights);
            var first = span.Grid.FirstOfStencil(y);
            for (var k = 0; k < weights.Length; k++)
                errors[option] += weights[k] * error[(first + k) * system.Lanes + source];
            errors[option] /= rootTime * Black.Vega(y, target.Vols[option] * rootTime);
        }
        return errors;
    }
}
