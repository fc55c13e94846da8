using System.Numerics;
using LsvStream.Engine.Planning;
using LsvStream.Engine.Recalibration;
using LsvStream.Engine.State;
using LsvStream.Engine.Status;
using LsvStream.Quant.Pricing.Repricing;

namespace LsvStream.Engine.Stages;

/// <summary>Reprices the model on fresh paths, where the other checks can neither promise nor refuse.</summary>
internal static class SimulationCheck
{
    private const int MinPaths = 1 << 15;
    private const int MaxPaths = 1 << 19;

    /// <summary>A standard error in vol that no estimate will use.</summary>
    private const double Useless = 1;

    /// <summary>What it finds at each expiry, up to the last that it could help.</summary>
    public static SimulatedMiss[] Run(Calibration calibration, CancellationToken cancellation)
    {
        var assessment = calibration.Assessment;
        var expiries = assessment.Unsimulated[..assessment.HopefulExpiries];
        var lastOpen = Array.FindLastIndex(expiries, estimates => !estimates.All(assessment.IsWithin));
        expiries = expiries[..Math.Max(lastOpen + 1, Math.Min(assessment.OkExpiries + 1, expiries.Length))];
        FitEstimate[] estimates = [.. expiries.SelectMany(each => each)];

        var model = ModelWriter.Write(calibration);
        model = model with { Fit = model.Fit with { Quotes = model.Fit.Quotes[..estimates.Length] } };

        // Not the particles' seed: their own paths would hide their noise.
        var seed = ~calibration.Task.Settings.Calibration.Seed;
        Sample[] Reprice(int paths) => ModelGate.Check(model) is null
            ? [.. estimates.Zip(VanillaRepricer.Reprice(model, paths, seed, null, cancellation), Sample.Of)]
            : Array.ConvertAll(estimates, estimate => new Sample(estimate, 0, Useless));

        var samples = Reprice(MinPaths);
        if (PathsToDecide(samples, assessment, calibration.Task.Policy.Tolerance) is > MinPaths and var more)
            samples = Reprice(more);
        return [.. samples.GroupBy(sample => sample.Estimate.Expiry).Select(expiry => Found(calibration, [.. expiry]))];
    }

    /// <summary>
    /// Enough to fit the noise into the room that each open quote seems to have, where that can be done.
    /// </summary>
    private static int PathsToDecide(Sample[] samples, Assessment assessment, double tolerance)
    {
        var paths = (double)MinPaths;
        foreach (var expiry in samples.GroupBy(sample => sample.Estimate.Expiry))
        {
            var open = expiry.Where(sample => !assessment.IsWithin(sample.Estimate.After(sample.Miss, sample.Noise)));
            var wanted = open.Select(sample => sample.PathsToFit(tolerance)).DefaultIfEmpty().Max();

            // Later expiries cannot be promised once one is lost.
            if (wanted > CalibrationPolicy.PathsOverreach * MaxPaths)
                break;
            paths = Math.Max(paths, wanted);
        }
        return (int)BitOperations.RoundUpToPowerOf2((uint)Math.Min(paths, MaxPaths));
    }

    private static SimulatedMiss Found(Calibration calibration, Sample[] samples)
    {
        var target = calibration.Task.Targets[samples[0].Estimate.Expiry];
        var found = new SimulatedMiss(
            target,
            Uncertainty: samples.Max(sample => sample.Estimate.Measurable),
            Miss: new double[target.Vols.Length],
            StandardError: new double[target.Vols.Length]);
        foreach (var sample in samples)
        {
            found.Miss[sample.Estimate.Point] = sample.Miss;
            found.StandardError[sample.Estimate.Point] = sample.Noise;
        }
        return found;
    }

    /// <summary>One quote's simulated vol less its estimate, and the standard error of that.</summary>
    private sealed record Sample(FitEstimate Estimate, double Miss, double Noise)
    {
        /// <summary>The noise is made this share of the room, since the next sample's miss will differ.</summary>
        private const double RoomShare = 0.6;

        public static Sample Of(FitEstimate estimate, RepricedQuote repriced)
        {
            var miss = repriced.SimulatedVol - estimate.ModelVol;
            var noise = CalibrationPolicy.BasisPoint * repriced.StandardErrorBp;
            return double.IsFinite(miss + noise) ? new(estimate, miss, noise) : new(estimate, 0, Useless);
        }

        /// <summary>Infinite for a quote that this sample already puts outside the tolerance.</summary>
        public double PathsToFit(double tolerance)
        {
            var noise = CalibrationPolicy.StandardErrors * Noise;
            var likelyError = Math.Max(0, Math.Abs(Estimate.SignedError + Miss) - noise / 2);
            var room = RoomShare * (tolerance - likelyError);
            return room > 0 ? MinPaths * Math.Max(2, Math.Pow(noise / room, 2)) : double.PositiveInfinity;
        }
    }
}
