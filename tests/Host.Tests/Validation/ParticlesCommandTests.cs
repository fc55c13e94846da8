using LsvStream.Domain.Models;
using LsvStream.Host.Cli;
using LsvStream.Host.Tests.Support;

namespace LsvStream.Host.Tests.Validation;

public sealed class ParticlesCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Controls_fit_the_market_where_the_plain_method_is_far_off()
    {
        var (controlled, output) = await Calibrate("--deviations", "4");
        var (plain, plainOutput) = await Calibrate("--deviations", "4", "--no-controls");

        Assert.InRange(controlled.Fit.MeanBp, 0, 2);
        Assert.True(plain.Fit.MeanBp > 3 * controlled.Fit.MeanBp);
        Assert.Equal((ModelStatus.Degraded, "simulationMiss"), (plain.Status, plain.Warnings[0].Code));
        Assert.All(controlled.Leverage.Slices, slice => Assert.Equal(30, slice.Spots.Length));
        Assert.Contains("Variance reduction factors", output);
        Assert.DoesNotContain("Variance reduction factors", plainOutput);
    }

    [Fact]
    public async Task A_handful_of_particles_still_gives_a_valid_model_that_says_what_was_clamped()
    {
        var (model, _) = await Calibrate("--particles", "17", "--no-controls");
        Assert.Equal(32, model.Provenance!.Particles);
        Assert.Equal(ModelStatus.Degraded, model.Status);
        Assert.Contains(model.Warnings, warning => warning.Code == "leverageClamped");
    }

    private async Task<(ModelDocument Model, string Output)> Calibrate(params string[] flags)
    {
        var outcome = await Lsv.Run(
        [
            "particles", TestFiles.Sample("synthetic-paper.jsonl"), "--config", TestFiles.Sample("paper.config.json"),
            "--steps-per-year", "80", "--paths", "16384", "--out", folder["model.json"], .. flags,
        ]);
        var output = outcome.Succeeded();
        return (ModelFile.Read(folder["model.json"]), output);
    }
}
