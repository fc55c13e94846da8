using System.Text;
using System.Text.Json;
using CsCheck;
using LsvStream.Domain.Conventions;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;

namespace LsvStream.Domain.Tests.Settings;

public class SettingsJsonTests
{
    private const string Full = """
        {"pairs":{"eur/gbp":{"delta":"forward","forwardDeltaFrom":"1Y","premiumAdjusted":false,"butterfly":"smile",
          "atm":"forward","forwardAtmFrom":"5Y","spotLag":1,"dollarHolidays":"ignored","pipSize":0.01,"basis":"foreign",
          "staleAfterHours":2,"maxExpiry":"5Y","mixing":0.5,"correlation":{"spotDomestic":-0.3},
          "variance":{"v0":0.0094,"kappa":1.4124,"theta":0.0137,"xi":0.2988,"rho":-0.1194}}},
         // Comments and trailing commas are allowed.
         "currencies":{"GBP":{"cir":{"g0":0.0001,"kappa":0.0837,"theta":0.5469,"xi":0.0274},"holidays":["2025-05-08"],
          "businessDays":[],"spotLag":2,"depositDayCount":"act360","swapPeriod":"6M","swapDayCount":"thirty360",
          "capPeriod":"6M","shortCapPeriod":"1M","capDayCount":"act365","capHorizon":"5Y","staleAfterHours":null},},
         "calibration":{"solver":"fem"}}
        """;

    private static readonly CurrencyPair EurGbp = CurrencyPair.Parse("EURGBP").Value;

    [Fact]
    public void Overrides_are_read_and_the_rest_keep_their_defaults()
    {
        var settings = Parse("\uFEFF" + Full).Value.For(EurGbp);
        Assert.Equal((DeltaKind.Forward, 0.5), (settings.Pair.Delta, settings.Pair.Mixing?.Flat));
        Assert.Equal(new Correlations(SpotDomestic: -0.3), settings.Pair.Correlation);
        Assert.Equal(new DateSet(new DateOnly(2025, 5, 8)), settings.Domestic.Holidays);
        Assert.Equal(new CalibrationSettings(Solver: SolverKind.Fem), settings.Calibration);
        Assert.Equal(new LsvSettings().For(EurGbp), Parse("{}").Value.For(EurGbp));
    }

    [Fact]
    public void Every_sections_defaults_read_back_as_they_are_written()
    {
        var json = JsonSerializer.Serialize(Parse(Full).Value, SettingsJson.Options);
        Assert.Equal(json, JsonSerializer.Serialize(Parse(json).Value, SettingsJson.Options));
        Assert.Equal([EurGbp], Parse("""{"service":{"onlyPairs":["EURGBP",]}}""").Value.Service.OnlyPairs.ToList());
    }

    [Fact]
    public void A_models_settings_equal_themselves_after_a_round_trip()
    {
        var settings = Parse(Full).Value.For(EurGbp);
        var type = ModelJsonContext.Default.ModelSettings;
        Assert.Equal(settings, JsonSerializer.Deserialize(JsonSerializer.Serialize(settings, type), type));
    }

    [Theory]
    [InlineData("paper.config.json")]
    [InlineData("stress.config.json")]
    public void The_sample_settings_are_valid(string name) =>
        Assert.Single(SettingsJson.Parse(File.ReadAllBytes(TestFiles.Sample(name))).Value.Pairs);

    [Theory]
    [InlineData("""{"mixng":1}""", "pairs.EURUSD.mixng is not a setting. Did you mean mixing?")]
    [InlineData("""{"MaxExpiry":"1Y"}""", "Did you mean maxExpiry?")]
    [InlineData("""{"correlation":{"qqq":0}}""", "The settings there are spotDomestic, spotForeign, domesticForeign.")]
    [InlineData("""{"mixing":1,"mixing":0}""", "pairs.EURUSD.mixing is given twice.")]
    [InlineData(
        """{"mixing":60}""",
        "pairs.EURUSD.mixing is 60, but must be from 0 to 1. It is a decimal, not a percent")]
    [InlineData("""{"mixing":-0.1}""", "must be from 0 to 1")]
    [InlineData("""{"mixing":"1"}""", "pairs.EURUSD.mixing must be a number")]
    [InlineData("""{"mixing":1e999}""", "pairs.EURUSD.mixing must be a number")]
    [InlineData("""{"spotLag":9}""", "pairs.EURUSD.spotLag is 9, but must be from 0 to 5.")]
    [InlineData("""{"delta":"spot, forward"}""", "delta must be one of spot, forward.")]
    [InlineData("""{"delta":0}""", "delta must be one of spot, forward.")]
    [InlineData("""{"maxExpiry":"ten"}""", "maxExpiry must be a tenor")]
    [InlineData("""{"correlation":{"spotDomestic":-30}}""", "for -30% write -0.3.")]
    [InlineData(
        """{"correlation":{"spotDomestic":0.9,"spotForeign":-0.9,"domesticForeign":0.9}}""",
        "not positive definite")]
    [InlineData("""{"correlation":{"domesticForeign":1}}""", "not positive definite")]
    [InlineData("""{"variance":{"v0":0.01,"kappa":1,"theta":0.01,"xi":0.3}}""", "variance.rho is missing.")]
    [InlineData(
        """{"variance":{"v0":0,"kappa":1,"theta":0.01,"xi":0.3,"rho":0}}""",
        "variance.v0 is 0, but must be above 0")]
    [InlineData("""{"variance":{"v0":0.01,"kappa":1,"theta":0.01,"xi":30,"rho":0}}""", "for 30% write 0.3.")]
    [InlineData(
        """{"correlation":{"spotDomestic":0.8},"variance":{"v0":0.01,"kappa":1,"theta":0.01,"xi":0.3,"rho":-0.7}}""",
        "variance.rho is -0.7, so the correlation matrix is not positive definite: its size must be under 0.6.")]
    public void A_bad_pair_setting_is_refused_with_its_cause(string pair, string expected) =>
        Assert.Contains(expected, Refusal("""{"pairs":{"EURUSD":""" + pair + "}}"));

    [Theory]
    [InlineData("""{"calibraton":{}}""", "calibraton is not a setting. Did you mean calibration?")]
    [InlineData("""{"calibration":null}""", "calibration must be an object")]
    [InlineData("""{"calibration":{"toleranceBp":0}}""", "calibration.toleranceBp is 0, but must be from")]
    [InlineData("""{"pairs":{"EUR":{}}}""", "In pairs, 'EUR' is not a currency pair")]
    [InlineData("""{"pairs":{"EURUSD":null}}""", "pairs.EURUSD must be an object")]
    [InlineData("""{"pairs":{"EURUSD":{},"eur/usd":{}}}""", "pairs.'eur/usd' is given twice.")]
    [InlineData(
        """{"currencies":{"USD":{"holidays":["25/12/2025"]}}}""",
        "currencies.USD.holidays must be a list of dates")]
    [InlineData("""{"currencies":{"USD":{"swapPeriod":"4W"}}}""", "currencies.USD.swapPeriod must be whole months")]
    [InlineData("""{"currencies":{"USD":{"cir":{"g0":0,"kappa":-1,"theta":1,"xi":0.1}}}}""", "USD.cir.kappa is -1")]
    [InlineData("""{"a\nb":1}""", "'a?b' is not a setting.")]
    [InlineData("""{"\ud800":1}""", "not valid Unicode")]
    [InlineData("""{"service":{"onlyPairs":["EUR"]}}""", "onlyPairs must be a list in brackets, each a currency pair")]
    [InlineData("""{"kafka":{"client":{"linger.ms":[5]}}}""", "kafka.client.linger.ms must be text")]
    [InlineData("""{"kafka":{"topicPrefix":"a b"}}""", "kafka.topicPrefix: Use 1 to 100 letters")]
    [InlineData("""{"http":{"requestsPerSecond":null}}""", "must be a whole number")]
    [InlineData("[]", "must be a JSON object")]
    [InlineData("{\n\"pairs\" {}}", "at line 2, column 9")]
    [InlineData("", "not valid JSON")]
    public void A_bad_file_is_refused_with_its_cause(string json, string expected) =>
        Assert.Contains(expected, Refusal(json));

    [Theory]
    [InlineData("""{"rabbitMq":{"pasword":"hunter2"}}""")]
    [InlineData("""{"rabbitMq":"amqp://me:hunter2@host"}""")]
    [InlineData("""{"rabbitMq":{"password":nhunter2}}""")]
    [InlineData("""{"pairs":{"EURUSD":{"maxExpiry":"hunter2"}}}""")]
    public void A_refusal_never_repeats_a_text_value(string json) =>
        Assert.DoesNotContain("unter2", Refusal(json));

    [Fact]
    public void Size_depth_and_encoding_are_limited()
    {
        Assert.Contains("256 KiB", Refusal(new string(' ', SettingsJson.MaxBytes) + "{}"));
        Assert.Contains("more than 16 deep", Refusal(new string('[', 1000) + new string(']', 1000)));
        byte[] utf16 = [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes("{}")];
        Assert.Contains("not UTF-8", SettingsJson.Parse(utf16).Failure!.Message);
    }

    [Fact]
    public void A_damaged_file_is_read_or_refused_but_never_throws()
    {
        var insertions = Gen.String[Gen.Char["{}[]\",:-e0n\\ u"], 0, 3];
        var edits = Gen.Select(Gen.Int[0, Full.Length - 9], Gen.Int[0, 8], insertions);
        edits.Seeded().Sample(
            (at, cut, text) =>
                Parse(Full.Remove(at, cut).Insert(at, text)).Failure is null or { Kind: FailureKind.BadInput },
            iter: 2000, threads: 1);
    }

    private static Result<LsvSettings> Parse(string json) => SettingsJson.Parse(Encoding.UTF8.GetBytes(json));

    private static string Refusal(string json) => Assert.IsType<Failure>(Parse(json).Failure).Message;
}
