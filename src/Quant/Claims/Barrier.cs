namespace LsvStream.Quant.Claims;

/// <summary>A level that ends a claim, watched continuously between two model times.</summary>
/// <remarks>Spot that is beyond the level when the window opens touches it then.</remarks>
/// <param name="Level">The exchange rate.</param>
/// <param name="Rebate">What the touch pays.</param>
/// <param name="PaysAtTouch">Whether the rebate is paid at once, or with the claim's settlement.</param>
/// <param name="Opens">When watching starts; zero if it has.</param>
/// <param name="Closes">When it ends; infinity for the claim's expiry.</param>
internal sealed record Barrier(
    double Level,
    Payment Rebate = default,
    bool PaysAtTouch = false,
    double Opens = 0,
    double Closes = double.PositiveInfinity);
