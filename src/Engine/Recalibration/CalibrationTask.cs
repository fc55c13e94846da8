using LsvStream.Domain.Settings;
using LsvStream.Engine.Planning;
using LsvStream.Quant.LocalVol;
using LsvStream.Quant.Markets;

namespace LsvStream.Engine.Recalibration;

/// <summary>What one calibration is asked to do. It is immutable, so a background renewal may share it.</summary>
internal sealed class CalibrationTask(ResolvedMarket market, ModelSettings settings)
{
    public ResolvedMarket Market => market;

    public ModelSettings Settings => settings;

    public CalibrationPolicy Policy { get; } = new(settings.Calibration.ToleranceBp);

    /// <summary>What the local vol must reproduce, by expiry.</summary>
    public ExpiryTarget[] Targets { get; } = SmileCompletion.Targets(market.Smiles);

    public bool IsHybrid => settings.Calibration.Model == ModelKind.Hybrid;

    public bool HasRandomRate =>
        IsHybrid && (IsRandom(market.Domestic, settings.Domestic) || IsRandom(market.Foreign, settings.Foreign));

    /// <summary>ln(F/S) at <paramref name="time"/> years.</summary>
    public double Carry(double time) => market.Foreign.Curve.LogDiscount(time) - market.Domestic.Curve.LogDiscount(time);

    private static bool IsRandom(RateMarket rate, CurrencySettings currency) =>
        rate.Caps is not null || currency.Cir is not null;
}
