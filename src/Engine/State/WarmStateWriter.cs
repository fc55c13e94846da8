using System.Runtime.InteropServices;
using LsvStream.Domain.Models;
using LsvStream.Quant.LocalVol;

namespace LsvStream.Engine.State;

/// <summary>Writes a warm state in the order that <see cref="WarmStateReader"/> reads it.</summary>
internal sealed class WarmStateWriter(BinaryWriter binary)
{
    public void Write(WarmState state)
    {
        Numbers(WarmStateCodec.Version, state.Grids.Resolution.Level, state.Particles);
        binary.Write(state.XiShare);
        Variance(state.Grids.Variance);
        Each(state.Grids.Baselines, Grid);
        if (state.Rates is { Dynamics: var dynamics } rates)
        {
            Variance(dynamics.Variance);
            Cir(dynamics.Domestic);
            Cir(dynamics.Foreign);
            var (spotDomestic, spotForeign, domesticForeign) = dynamics.Correlation;
            Numbers(spotDomestic, spotForeign, domesticForeign);
            Each(rates.Baselines, Rates);
        }
        Each(state.Simulated, Simulated);
    }

    private void Variance(HestonParameters heston)
    {
        Numbers(heston.V0, heston.Kappa, heston.Theta, heston.Xi, heston.Rho);
        Each(heston.XiTerms ?? [], term => Numbers(term.Time, term.Xi));
    }

    private void Cir(CirParameters? cir) => Numbers<double>(cir is null ? [] : [cir.G0, cir.Kappa, cir.Theta, cir.Xi]);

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
        binary.Write(rates.CarriedError);
    }

    private void Simulated(SimulatedMiss simulated)
    {
        Target(simulated.Target);
        binary.Write(simulated.Uncertainty);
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
