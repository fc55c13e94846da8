using System.Text;
using LsvStream.Domain.Quotes;
using LsvStream.Quant.Markets;

namespace LsvStream.Quant.Tests.Markets;

public class RealMarketTests
{
    [Theory]
    [InlineData("synthetic-paper")]
    [InlineData("synthetic-flat")]
    [InlineData("synthetic-stress")]
    public void The_samples_resolve_whole(string name)
    {
        var market = new Desk().Add(Read(TestFiles.Sample($"{name}.jsonl"))).Resolve();
        Assert.Empty(market.Warnings);
        Assert.Equal(50, market.Smiles.Sum(smile => smile.Points.Length));
        var year = market.Smiles[5];
        Assert.Equal((Desk.Date("2017-03-20"), Desk.Date("2017-03-22")), (year.Expiry, year.Delivery));
    }

    [Theory]
    [InlineData("EURUSD-2025-02-10", 75, "")]
    [InlineData("USDJPY-2025-02-10", 81, "")]
    [InlineData("EURUSD-2019-12-30", 39, "EURUSD 7Y 25RR|EURUSD 7Y 25BF")]
    [InlineData("EURUSD-2016-02-05", 14, "Dropped EURUSD 30Y")]
    [InlineData("USDJPY-2008-12-15", 30, "")]
    [InlineData("EURTRY-2022-11-29", 15, "")]
    public void Real_markets_keep_every_option(string name, int options, string warnings)
    {
        var market = new Desk(name[..6]).Add(Read(TestFiles.External($"markets/{name}.jsonl"))).Resolve();
        Assert.Equal(options, market.Smiles.Sum(smile => smile.Points.Length));
        var openings = market.Warnings.Select(warning => string.Join(' ', warning.Message.Split(' ')[..3]));
        Assert.Equal(warnings, string.Join('|', openings));
    }

    [Fact]
    public void Sterling_keeps_every_option_on_each_day_around_the_Brexit_vote()
    {
        var desk = new Desk("GBPUSD", """{"pairs":{"GBPUSD":{"butterfly":"smile"}}}""");
        var resolver = new MarketResolver(desk.Pair, desk.Settings);
        var days = Read(TestFiles.External("markets/GBPUSD-2016-series.jsonl")).GroupBy(quote => quote.Time).ToList();
        Assert.Equal(60, days.Count);
        Assert.All(days, day =>
        {
            var market = desk.Add(day).Resolve(resolver);
            Assert.Equal(25, market.Smiles.Sum(smile => smile.Points.Length));
            Assert.Equal(WarningCode.CurveImplied, Assert.Single(market.Warnings).Code);
        });
    }

    private static IEnumerable<Quote> Read(string path) =>
        File.ReadLines(path).SelectMany(line => QuoteJson.Parse(Encoding.UTF8.GetBytes(line)).Value);
}
