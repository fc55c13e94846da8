namespace LsvStream.Quant.LocalVol;

/// <summary>The fitted local vol up to one expiry, and the prices there, from which the next span resumes.</summary>
/// <param name="Target">What was asked.</param>
/// <param name="Curve">The local vol since the previous expiry.</param>
/// <param name="ImpliedVols">The Black vol that the local vol gives at each of the target's strikes.</param>
/// <param name="Grid">The strike grid.</param>
/// <param name="Prices">The grid's unknown w at the expiry.</param>
/// <param name="IsRestrained">Whether the fit was held back from straying far from the smile's forward vol.</param>
internal sealed record LocalVolSpan(
    ExpiryTarget Target,
    LocalVolCurve Curve,
    double[] ImpliedVols,
    DupireGrid Grid,
    double[] Prices,
    bool IsRestrained);
