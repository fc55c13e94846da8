namespace LsvStream.Domain.Settings;

/// <summary>All the settings that bear on one pair's numbers. A model records them, so none may be a secret.</summary>
internal sealed record ModelSettings(
    PairSettings Pair, CurrencySettings Domestic, CurrencySettings Foreign, CalibrationSettings Calibration);
