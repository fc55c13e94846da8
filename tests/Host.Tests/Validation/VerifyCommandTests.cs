using LsvStream.Domain.Models;
using LsvStream.Host.Cli;
using LsvStream.Host.Tests.Support;
using LsvStream.Studies.Paper;

namespace LsvStream.Host.Tests.Validation;

public sealed class VerifyCommandTests : IDisposable
{
    private static readonly string Exact = TestFiles.Data("models/heston-2cir.json");
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task An_exact_model_passes_with_a_row_a_quote()
    {
        var output = (await Lsv.Run("verify", Exact, "--paths", "8192")).Succeeded();
        Assert.Equal(11, output.Split('\n').Count(line => line.Contains(" ATM ")));
        Assert.Contains("Passed: no quote misses by more than 5 bp", output);
    }

    [Fact]
    public async Task A_leverage_two_percent_too_high_fails_both_limits()
    {
        var model = ModelFile.Read(Exact);
        ModelFile.Write(
            folder["high.json"], model with { Leverage = model.Leverage with { Slices = [new(0, [1], [1.02])] } });
        var outcome = await Lsv.Run("verify", folder["high.json"], "--paths", "8192", "--mean-bp", "5");
        Assert.Equal(ExitCode.Failed, outcome.ExitCode);
        Assert.Matches(@"FAILED: \d+ of 55 quotes miss", outcome.Output);
        Assert.Contains("FAILED: the mean is over 5 bp", outcome.Output);
    }

    [Fact]
    public async Task A_model_that_cannot_be_checked_is_refused_with_the_cause()
    {
        ModelFile.Write(folder["bare.json"], ModelFile.Read(Exact) with { Fit = new ModelFit() });
        var bare = await Lsv.Run("verify", folder["bare.json"]);
        var unrecorded = await Lsv.Run("verify", Exact, "--global");
        Assert.Equal((ExitCode.BadInput, ExitCode.BadInput), (bare.ExitCode, unrecorded.ExitCode));
        Assert.Contains("no fit.quotes", bare.Error);
        Assert.Contains("does not record its quotes", unrecorded.Error);
    }

    [Fact]
    public async Task The_fits_are_global_and_recover_the_papers_short_rates()
    {
        (await Lsv.Run("calibrate", TestFiles.Sample("synthetic-paper.jsonl"), "--out", folder["model.json"]))
            .Succeeded();
        var output = (await Lsv.Run("verify", folder["model.json"], "--global", "--paths", "8192")).Succeeded();
        Assert.Matches("(?s)USD short rate.*EUR short rate.*variance.*Passed: the global search beats no local fit",
            output);

        var model = ModelFile.Read(folder["model.json"]);
        Assert.Equal(1, Deviation(model.Domestic.Cir!) / Deviation(new(0.0001, 0.0837, 0.5469, 0.0274)), 0.06);
        Assert.Equal(1, Deviation(model.Foreign.Cir!) / Deviation(new(0.0001, 0.011, 1.1656, 0.037)), 0.06);
    }

    [Fact]
    public void A_worse_local_minimum_is_reported_unless_the_parameters_were_pinned()
    {
        var fit = new GlobalFit("variance", IsPinned: false, 0.03, 0.03, 0.02, "");
        Assert.True(fit.IsBeaten);
        Assert.False((fit with { IsPinned = true }).IsBeaten);
    }

    private static double Deviation(CirParameters cir)
    {
        var decay = Math.Exp(-5 * cir.Kappa);
        return cir.Xi * Math.Sqrt((1 - decay) / cir.Kappa * (cir.G0 * decay + 0.5 * cir.Theta * (1 - decay)));
    }
}
