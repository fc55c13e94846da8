using System.Collections.Immutable;
using LsvStream.Domain.Settings;
using LsvStream.Engine.Planning;
using LsvStream.Engine.Touches;
using LsvStream.Quant.LocalVol;
using LsvStream.Quant.Markets;

namespace LsvStream.Engine.Recalibration;

/// <summary>What one calibration is asked to do. It is immutable, so a background renewal may share it.</summary>
internal sealed class CalibrationTask(ResolvedMarket market, ModelSettings settings)
{
    public ResolvedMarket Market => market;

    public ModelSettings Settings => settings;

    /// <summary>What the touches call for, in place of the setting; null where there are none.</summary>
    public TouchMixing? Mixing { get; private set; }

    public CalibrationPolicy Policy { get; } = new(settings.Calibration.ToleranceBp);

    /// <summary>What the local vol must reproduce, by expiry.</summary>
    public ExpiryTarget[] Targets { get; } = SmileCompletion.Targets(market.Smiles);

    /// <summary>Those that the variance is fitted to. They go by tenor, so the set stands as dates roll.</summary>
    public ImmutableArray<Smile> NearSmiles
    {
        get
        {
            var horizon = settings.Pair.VarianceHorizon?.ApproximateYears ?? CalibrationPolicy.VarianceHorizon;
            return [.. market.Smiles.Where((smile, i) => i == 0 || smile.Tenor.ApproximateYears <= horizon)];
        }
    }

    public bool IsHybrid => settings.Calibration.Model == ModelKind.Hybrid;

    public RandomRates RandomRates =>
        new(IsRandom(market.Domestic, settings.Domestic), IsRandom(market.Foreign, settings.Foreign));

    /// <summary>The same task under another mixing.</summary>
    public CalibrationTask With(TouchMixing? mixing)
    {
        var copy = (CalibrationTask)MemberwiseClone();
        copy.Mixing = mixing;
        return copy;
    }

    /// <summary>ln(F/S) at <paramref name="time"/> years.</summary>
    public double Carry(double time) =>
        market.Foreign.Curve.LogDiscount(time) - market.Domestic.Curve.LogDiscount(time);

    private bool IsRandom(RateMarket rate, CurrencySettings currency) =>
        IsHybrid && (rate.Caps is not null || currency.Cir is not null);
}

/// <summary>Which of a pair's short rates are random.</summary>
internal readonly record struct RandomRates(bool Domestic, bool Foreign);
