namespace LsvStream.Quant.LocalVol;

/// <summary>Fits the local vol to every expiry.</summary>
internal static class LocalVolSurface
{
    /// <summary>Fits the spans after <paramref name="kept"/>, each from its seed when there are any.</summary>
    public static LocalVolSpan[] Fit(
        ExpiryTarget[] targets, LocalVolSeed[]? seeds = null, ReadOnlySpan<LocalVolSpan> kept = default)
    {
        var spans = new LocalVolSpan[targets.Length];
        kept.CopyTo(spans);
        var fit = new LocalVolFit(targets.Max(target => target.Vols.Length));
        for (var i = kept.Length; i < spans.Length; i++)
            spans[i] = fit.Fit(targets[i], i > 0 ? spans[i - 1] : null, seeds?[i]);
        return spans;
    }

    /// <summary>What a later fit to a nearby market should start one span's nodes from.</summary>
    public static double[] Offsets(LocalVolSpan[] spans, int index)
    {
        var reference = LocalVolFit.Reference(spans[index].Target, index > 0 ? spans[index - 1].Target : null);
        return [.. spans[index].Curve.LogVols.Zip(reference, (logVol, level) => logVol - level)];
    }
}
