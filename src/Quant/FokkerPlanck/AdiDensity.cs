using System.Runtime.CompilerServices;
using LsvStream.Domain.Models;

namespace LsvStream.Quant.FokkerPlanck;

/// <summary>The <c>adi</c> solver: point masses on a grid that widens with spot, moved by Craig–Sneyd steps.</summary>
internal sealed class AdiDensity : ITwoFactorDensity
{
    private readonly HestonParameters heston;
    private readonly MoneynessGrid grid;
    private readonly double[] x;
    private readonly AdiOperator generator;
    private readonly MassReader reader;
    private readonly CellTable mass, change, trial;
    private double time;

    public AdiDensity(
        HestonParameters heston, MoneynessGrid grid, double firstExpiry, double horizon, int varianceNodes)
    {
        this.heston = heston;
        this.grid = grid;
        x = VarianceGrid.Nodes(heston, firstExpiry, horizon, varianceNodes);
        generator = new(heston, grid.Nodes, x);
        reader = new(grid, x);
        mass = generator.NewTable();
        change = generator.NewTable();
        trial = generator.NewTable();
    }

    private AdiDensity(AdiDensity other)
    {
        heston = other.heston;
        grid = other.grid;
        x = other.x;
        generator = other.generator;
        reader = other.reader;
        change = other.change;
        trial = other.trial;
        time = other.time;
        mass = generator.NewTable();
        other.mass.Registers.CopyTo(mass.Registers);
    }

    public ITwoFactorDensity Fork() => new AdiDensity(this);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(TimeStep step, ReadOnlySpan<double> leverage)
    {
        time = step.End;
        if (step.Start == 0)
        {
            GaussianStart.Fill(mass, heston, grid, x, step, leverage[grid.Centre]);
            return;
        }
        generator.Prepare(step, leverage);
        change.Registers.Clear();
        generator.Predict(mass, change, trial);
        generator.Correct(trial, change, mass);
    }

    public double Measure(Span<double> conditionalVariance, Span<double> mass) =>
        reader.Read(this.mass, heston.Mean(time), conditionalVariance, mass);
}
