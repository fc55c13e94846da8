namespace LsvStream.Domain.Settings;

/// <summary>All the settings that bear on one pair's numbers. A model records them, so none may be a secret.</summary>
/// <remarks><c>Dollar</c> is there for crosses, whose dates depend on dollar holidays too.</remarks>
internal sealed record ModelSettings(
    PairSettings Pair, CurrencySettings Domestic, CurrencySettings Foreign, CalibrationSettings Calibration,
    CurrencySettings? Dollar = null);
