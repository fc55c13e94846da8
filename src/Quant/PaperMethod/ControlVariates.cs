namespace LsvStream.Quant.PaperMethod;

/// <summary>
/// An estimate, and the factor by which its controls cut the variance; NaN where the sample cannot tell.
/// </summary>
internal readonly record struct Controlled(double Value, double Reduction = double.NaN);

/// <summary>
/// The paper's controlled estimators (sections 3.2 and 3.3), with weights estimated from the same particles.
/// </summary>
internal static class ControlVariates
{
    /// <summary>Sums are taken in single precision, so a smaller share of a variance is rounding.</summary>
    private const double Resolution = 1e-6;

    /// <summary>
    /// p* = p̂ + λ (p̂²ᴰ − p²ᴰ), where <paramref name="twinMean"/> is p²ᴰ from the two-factor solver.
    /// </summary>
    public static Controlled ConditionalVariance(NodeSums sums, int count, double twinMean)
    {
        var hybrid = sums.Hybrid;
        var twin = sums.Twin;
        if (hybrid.Weight == 0 || twin.Weight == 0)
            return new(twinMean);

        // Of m = wV / mean(w) for each system, over all particles, and divided by their number.
        var covariance = sums.Cross / (hybrid.Weight * twin.Weight) - hybrid.Mean * twin.Mean / count;
        var hybridVariance = hybrid.Square / (hybrid.Weight * hybrid.Weight) - hybrid.Mean * hybrid.Mean / count;
        var twinVariance = twin.Square / (twin.Weight * twin.Weight) - twin.Mean * twin.Mean / count;
        var lambda = twinVariance > 0 ? -covariance / twinVariance : -1;
        return new(hybrid.Mean + lambda * (twin.Mean - twinMean), Reduction(hybridVariance, -lambda * covariance));
    }

    /// <summary>X* = X̂ + λ (Ŷ − E[Y]) + η (Ẑ − E[Z]), with the λ and η of least variance.</summary>
    public static Controlled Expectation(ControlSums sums, int count, double meanY, double meanZ)
    {
        double x = sums.X / count;
        double y = sums.Y / count;
        double z = sums.Z / count;
        if (sums.Y == 0)
        {
            // No particle is beyond the strike: λ = −E[Z] and η = −E[Y].
            return new(meanZ * meanY - meanY * (z - meanZ));
        }
        double yy = sums.YY / count - y * y;
        double zz = sums.ZZ / count - z * z;
        double yz = sums.YZ / count - y * z;
        double xy = sums.XY / count - x * y;
        double xz = sums.XZ / count - x * z;

        // Regress on Z, then on what Z leaves of Y. A control that does not vary gets no weight.
        var zVaries = zz > Resolution * sums.ZZ / count;
        var xOnZ = zVaries ? xz / zz : 0;
        var yOnZ = zVaries ? yz / zz : 0;
        var restXy = xy - xOnZ * yz;
        var restYy = yy - yOnZ * yz;
        var lambda = restYy > Resolution * sums.YY / count ? -restXy / restYy : 0;
        var eta = -xOnZ - lambda * yOnZ;
        var reduction = Reduction(sums.XX / count - x * x, -lambda * xy - eta * xz);
        return new(x + lambda * (y - meanY) + eta * (z - meanZ), reduction);
    }

    private static double Reduction(double variance, double explained) =>
        variance - explained > Resolution * variance ? variance / (variance - explained) : double.NaN;
}
