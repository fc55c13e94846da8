using System.Runtime.InteropServices;
using LsvStream.Domain.Models;
using LsvStream.Quant.LocalVol;

namespace LsvStream.Engine.State;

/// <summary>Writes a warm state in the order that <see cref="WarmStateReader"/> reads it.</summary>
internal sealed class WarmStateWriter(BinaryWriter binary)
{
    public void Write(WarmState state)
    {
        var heston = state.Variance.Parameters;
        Numbers(WarmStateCodec.Version, state.Resolution.Level, state.Particles);
        Numbers(heston.V0, heston.Kappa, heston.Theta, heston.Xi, heston.Rho, state.Variance.RmsBp);
        Each(state.Variance.Warnings, Warning);
        Each(state.Grid, Grid);
        Each(state.Rates, Rates);
        Each(state.Simulated, Simulated);
    }

    private void Warning(ModelWarning warning)
    {
        binary.Write(warning.Code);
        binary.Write(warning.Message);
    }

    private void Grid(GridBaseline grid)
    {
        Target(grid.Target);
        binary.Write(grid.Carry);
        Numbers(grid.Seed.Offsets);
        Numbers(grid.Seed.Aim);
        Table(grid.Predictor);
        Numbers(grid.Error);
    }

    private void Rates(RatesBaseline rates)
    {
        Target(rates.Target);
        Table(rates.Correction.Term);
        Table(rates.Correction.VarianceLift);
        Numbers(rates.Correction.Noise);
        Numbers(rates.Correction.FloorError);
        Numbers(rates.Correction.Effect);
    }

    private void Simulated(SimulatedMiss simulated)
    {
        Numbers(simulated.Miss);
        Numbers(simulated.StandardError);
    }

    private void Target(ExpiryTarget target)
    {
        Numbers(target.Time, target.Width, target.FirstQuoted, target.QuotedCount);
        Table([target.Moneyness, target.Vols]);
    }

    private void Table<T>(T[][] rows)
        where T : unmanaged => Each(rows, row => Numbers(row));

    private void Each<T>(IReadOnlyList<T> items, Action<T> write)
    {
        binary.Write(items.Count);
        foreach (var item in items)
            write(item);
    }

    private void Numbers<T>(params T[] values)
        where T : unmanaged
    {
        binary.Write(values.Length);
        binary.Write(MemoryMarshal.AsBytes(values.AsSpan()));
    }
}
