namespace LsvStream.Quant.LocalVol;

/// <summary>What an earlier calibration tells the local-vol fit of one span.</summary>
/// <param name="Offsets">Where to start: each node's ln σ less <see cref="LocalVolFit.Reference"/>.</param>
/// <param name="Aim">What to add to each target vol, to cancel an error that later stages are known to make.</param>
internal sealed record LocalVolSeed(double[] Offsets, double[] Aim);
