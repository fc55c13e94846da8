using System.Text;
using CsCheck;
using LsvStream.Domain.Controls;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;

namespace LsvStream.Domain.Tests.Controls;

public sealed class ControlJsonTests
{
    private const string Void = """ "type":"voidSpot","pair":"EURUSD","from":"2025-02-10T16:00:07Z","to":""";
    private const string Withdraw = """ "type":"withdrawQuote","quote":{"type":"fxVol","pair":"EURUSD" """;
    private const string Set = """ "type":"pairSettings","pair":"EURUSD","settings":""";

    private static readonly string[] Valid =
    [
        Void + "1739203207001",
        Withdraw + ""","tenor":"5Y","pillar":"ATM"}""",
        Set + """{"mixing":0.5,"correlation":{"spotForeign":0.1}}""",
        """ "type":"overrideQuote","quote":{"type":"swap","currency":"USD","tenor":"5Y","rate":0.04}""",
        """ "type":"withdrawQuote","quote":{"type":"cap","currency":"USD","strike":0.04}""",
        """ "type":"pausePair","pair":"eur/usd" """,
        """ "type":"removePair","pair":"EURUSD" """,
    ];

    [Fact]
    public void Every_control_reads_back_as_it_is_written() => Assert.All(
        Valid.Select(fields => Parse(fields).Value),
        control => Assert.Equal(control, ControlJson.Parse(ControlJson.Serialize(control)).Value));

    [Theory]
    [InlineData(Void + "\"2025-02-10T16:00:06Z\"", "\"from\" is after \"to\"")]
    [InlineData(Withdraw + ""","tenr":"5Y"}""", "'tenr' is not one of its fields")]
    [InlineData(Withdraw + ""","currency":"USD"}""", "takes a \"pair\" and no \"currency\"")]
    [InlineData(Set + """{"mixing":60}""", "must be from 0 to 1")]
    [InlineData(""" "type":"pausePair","pair":"EURUSD","until":"2025-02-11" """, "'until' is not one of its fields")]
    [InlineData(""" "type":"stop" """, "'stop' is not one of voidSpot")]
    public void A_bad_control_is_refused_with_its_cause(string fields, string cause) =>
        Assert.Contains(cause, Parse(fields).Failure?.Message, StringComparison.Ordinal);

    [Fact]
    public void Settings_are_laid_over_the_file_s_and_judged_together()
    {
        var pair = CurrencyPair.Parse("EURUSD").Value;
        var file = new LsvSettings().For(pair) with { Pair = new() { SpotLag = 1, Correlation = new(0.8) } };
        Result<ModelSettings> With(string settings) => ControlledSettings.Apply(file, [Parse(Set + settings).Value]);

        var changed = With("""{"correlation":{"spotForeign":0.1}}""").Value.Pair;
        var clash = With("""{"correlation":{"spotForeign":0.8}}""").Failure;

        Assert.Equal(file.Pair with { Correlation = new Correlations(0.8, 0.1) }, changed);
        Assert.Contains("not positive definite", clash?.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_damaged_control_is_read_or_refused_but_never_throws()
    {
        var insertions = Gen.String[Gen.Char["{}[]\",:-e0n\\ u"], 0, 3];
        var messages = Gen.Int[0, Valid.Length - 1].Select(index => Valid[index]);
        Gen.Select(messages, Gen.Int[0, 200], insertions).Seeded().Sample(
            (fields, at, text) => Parse(fields.Remove(at % fields.Length, 1).Insert(at % fields.Length, text)).Failure
                is null or { Kind: FailureKind.BadInput },
            iter: 2000, threads: 1);
    }

    private static Result<Control> Parse(string fields) =>
        ControlJson.Parse(Encoding.UTF8.GetBytes($$"""{"id":"c","by":"desk","reason":"a test",{{fields}}}"""));
}
