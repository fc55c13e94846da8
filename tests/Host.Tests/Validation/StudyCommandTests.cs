using System.Globalization;
using System.Xml.Linq;
using LsvStream.Host.Cli;
using LsvStream.Host.Commands.Validation;
using LsvStream.Host.Tests.Support;
using LsvStream.Studies.Paper;

namespace LsvStream.Host.Tests.Validation;

public sealed class StudyCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_transformed_density_is_far_closer_to_the_exact_one_than_the_plain()
    {
        var table = await Study("density", "density");
        Assert.InRange(table("transformed", "density error %"), 0, 0.1);
        Assert.InRange(table("plain", "density error %"), 5, 100);
        Assert.Contains(XDocument.Load(folder["density.svg"]).Descendants(), element =>
            element.Value == "Transformed equation");
    }

    [Fact]
    public async Task The_fem_solver_fits_the_market_and_agrees_with_adi_within_one_percent()
    {
        var table = await Study("solvers", "solvers");
        Assert.InRange(table("fem", "gap to adi %"), 0.01, 1);
        Assert.InRange(table("fem", "worst"), 0, 3.2);
        Assert.InRange(table("fem", "mean"), 0, 1.2);
    }

    [Fact]
    public async Task The_hybrid_no_touch_lies_between_the_local_vol_and_lsv_values()
    {
        var table = await Study("exotics", "exotics");
        var noise = 3 * table("hybrid", "no-touch std error");
        Assert.InRange(table("hybrid", "no-touch"), table("lv", "no-touch") + noise, table("lsv", "no-touch") - noise);
    }

    [Fact]
    public async Task Newton_leaves_less_unfitted_than_twenty_fixed_point_updates()
    {
        var table = await Study("localVol", "local-vol");
        Assert.True(table("newton", "worst") < table("fixed point (20 updates)", "worst"));
    }

    [Fact]
    public void The_particle_studies_give_a_row_a_run_and_factors_that_fall_with_time()
    {
        var market =
            StudyCommand.Market("paper", new(12, 800, 800, 800, 1, 4096, 4096), TestContext.Current.CancellationToken);
        var errors = StudyKind.Convergence.Run(market, market, new Progress<double>()).Tables[0].Rows;
        Assert.Equal(
            ["controls 160", "controls 800", "controls (4 deviations) 4000", "plain 160", "plain 800"],
            errors[..^1].Select(row => $"{row[0]} {row[1]}"));
        var factors = StudyKind.Reduction.Run(market, market, new Progress<double>()).Charts[0].Lines[0].Points;
        Assert.True(factors[12].Y > 10 * factors[^1].Y && factors[^1].Y > 1);
    }

    [Theory]
    [InlineData(4, 2500)]
    [InlineData(0.2, 1_000_000)]
    public void The_matching_plain_count_follows_the_power_law_between_and_beyond_the_runs(
        double error, double count) =>
        Assert.Equal(count, ParticleCountStudy.PlainCountFor(error, [(100, 20), (400, 10), (10_000, 2)]), 1e-3);

    [Fact]
    public async Task A_folder_that_cannot_be_made_is_refused() =>
        Assert.Equal(ExitCode.BadInput, (await Lsv.Run("study", "--out", folder.Write("taken", "a file"))).ExitCode);

    private async Task<Func<string, string, double>> Study(string name, string file)
    {
        (await Lsv.Run("study", "--quick", "--only", name, "--out", folder.Root)).Succeeded();
        var rows = File.ReadAllLines(folder[$"{file}.csv"]).Select(line => line.Split(',')).ToArray();
        return (row, column) =>
            double.Parse(
                rows.Single(cells => cells[0] == row)[Array.IndexOf(rows[0], column)], CultureInfo.InvariantCulture);
    }
}
