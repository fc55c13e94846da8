using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;
using LsvStream.Host.Cli;

namespace LsvStream.Host.Tests.Cli;

public sealed class EnvironmentSettingsTests
{
    [Fact]
    public void Variables_in_any_case_are_laid_over_the_file_that_a_variable_names()
    {
        var settings = SettingsOption.Load(null, new Dictionary<string, string>
        {
            ["LSV_CONFIG"] = TestFiles.Sample("paper.config.json"),
            ["LSV__PAIRS__eurusd__VARIANCE__RHO"] = "-0.3",
            ["LSV__calibration__solver"] = "fem",
            ["LSV__kafka__topicPrefix"] = "2025",
            ["LSV__service__onlyPairs"] = """["EURUSD"]""",
        });

        var pair = CurrencyPair.Parse("EURUSD").Value;
        Assert.Equal(new(0.0094, 1.4124, 0.0137, 0.2988, -0.3), settings.Pairs[pair].Variance);
        Assert.Equal((SolverKind.Fem, "2025", pair),
            (settings.Calibration.Solver, settings.Kafka.TopicPrefix, settings.Service.OnlyPairs.Single()));
    }

    [Theory]
    [InlineData("LSV__kafka__prefix", "secret", "kafka.prefix is not a setting")]
    [InlineData("LSV__pricing__paths", "secret", "pricing.paths must be a whole number")]
    [InlineData("LSV__pricing__paths__most", "secret", "pricing.paths must be a whole number")]
    public void A_bad_variable_is_refused_without_repeating_its_value(string name, string value, string message)
    {
        var refusal = Assert.Throws<FailureException>(() =>
            SettingsOption.Load(null, new Dictionary<string, string> { [name] = value }));

        Assert.Contains(message, refusal.Message);
        Assert.DoesNotContain(value, refusal.Message);
    }
}
