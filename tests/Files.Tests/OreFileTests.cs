using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;

namespace LsvStream.Files.Tests;

public sealed class OreFileTests
{
    [Theory]
    [InlineData("ore_marketdata_20250210.csv", "EURUSD", "EURUSD-2025-02-10")]
    [InlineData("ore_marketdata_20250210.csv", "USDJPY", "USDJPY-2025-02-10")]
    [InlineData("ore_market_20191230.txt", "EURUSD", "EURUSD-2019-12-30")]
    public void Real_files_give_the_markets_that_were_taken_from_them(string file, string pair, string market)
    {
        var hints = new FileHints { Pair = CurrencyPair.Parse(pair).Value };
        var expected = Load.Path(TestFiles.External($"markets/{market}.jsonl")).Value.Market().Value.Quotes;

        var actual = Load.Path(TestFiles.External($"markets/files/{file}"), hints).Value.Market().Value.Quotes;

        Assert.Equal(
            expected.Select(quote => (InstrumentKey.Of(quote), quote.Time)),
            actual.Select(quote => (InstrumentKey.Of(quote), quote.Time)));
        Assert.All(expected.Zip(actual), both => Assert.Equal(Load.Price(both.First), Load.Price(both.Second), 1e-6));
    }

    [Fact]
    public void One_curve_and_one_cap_a_tenor_are_chosen_and_the_rest_is_accounted_for()
    {
        var read = Load.Path(TestFiles.Sample("eurusd-ore.txt"));

        var swaps = read.Prices().Where(price => price.StartsWith("EUR 10Y", StringComparison.Ordinal));
        Assert.Equal(["EUR 10Y swap 0.02539", "EUR 10Y cap at 0.02 0.0073"], swaps);
        Assert.Contains("EUR: used 10 points of the overnight-indexed curve 'ESTER'", read.Value.Notes[0]);
        Assert.Contains("Ignored 16 of 81 lines (10 CAPFLOOR, 5 IR_SWAP, 1 FXFWD)", read.Value.Notes[^1]);
    }

    [Fact]
    public void Inverse_spots_zero_curves_and_shifted_caps_are_understood() => Assert.Equal(
        ["EUR 5Y zero 0.002", "EUR 5Y cap 0.3", "EURUSD spot 1.25", "EURUSD ON ATM 0.1"],
        Load.Text("""
            20160205 FX/RATE/USD/EUR 0.8
            20160205	ZERO/RATE/EUR/EUR1D/A365/5Y   0.002
            20160205 CAPFLOOR/RATE_SLNVOL/EUR/5Y/6M/1/1/0 0.3
            20160205 CAPFLOOR/SHIFT/EUR/6M 0.02
            # 20160205 FX/RATE/EUR/USD 9
            20160205 EQUITY/PRICE/SP5/USD NaN
            20160205 FX_OPTION/RATE_LNVOL/EUR/USD/1D/ATM 0.1
            """).Prices());

    [Theory]
    [InlineData("20160205,FX/RATE/EUR/USD,1,13", "in:1: Expected a date, a key and one value")]
    [InlineData(
        "20160205 FX/RATE/EUR/USD 1.13\n20160205 FX/RATE/USD/JPY", "in:2: Expected a date, a key and one value")]
    [InlineData("20160205 FX/RATE/EUR/USD 1.13\n20160205 MM/RATE/USD/2D/3M 0.62", "in:2: USD 3M deposit")]
    public void A_fault_is_named_with_its_line(string text, string message) =>
        Assert.Contains(message, Load.Text(text).Failure?.Message);
}
