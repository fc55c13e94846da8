using System.Collections.Immutable;
using System.Text;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;
using LsvStream.Engine.Recalibration;
using LsvStream.Host.Cli;
using LsvStream.Ingest.Folding;
using LsvStream.Ingest.Simulated;
using LsvStream.Quant.Pricing;
using LsvStream.Studies.Timing;

namespace LsvStream.Host.Hosting;

/// <summary>Takes ticks of a sample market from their JSON to their marks, with no broker between the roles.</summary>
internal sealed class Rehearsal(IReadOnlyCollection<Role> roles, TimeProvider clock)
{
    /// <summary>It has swaps, caps, forward points and broker butterflies, so it takes most branches.</summary>
    private const string Market = "synthetic-eurusd-10y.jsonl";

    /// <summary>One marking calls most of its methods many times.</summary>
    private const int TicksPerMarking = 20;

    private readonly ImmutableArray<Quote> quotes =
        QuoteLines.Parse(Encoding.UTF8.GetString(SampleFiles.Read(Market))).Value;

    private readonly QuoteFold fold = new(new(), clock, currencies: [], markets: []);
    private PairCalibrator? calibrator;
    private byte[]? model;
    private int ticks;

    public void Tick(CancellationToken stopping)
    {
        var snapshot = MarketJson.ParseSnapshot(MarketJson.Serialize(NextSnapshot())).Value;
        calibrator ??= new(snapshot.Pair, new LsvSettings(), new ShortRateCache(), clock);
        if (model is null || roles.Contains(Role.Calibrator))
            model = ModelJson.Serialize(calibrator.Calibrate(snapshot, ticks, stopping).Value!);
        var read = ModelJson.Parse(model).Value;
        if (roles.Contains(Role.Publisher) && ticks % TicksPerMarking == 0)
            Mark(read, stopping);
        ticks++;
    }

    private static void Mark(ModelDocument model, CancellationToken stopping)
    {
        var book = SampleBook.On(model.ValuationDate).Where(trade => trade.Pair == model.Pair);
        foreach (var mark in new Pricer().Price(model, book, stopping))
            MarkJson.Parse(MarkJson.Serialize(mark));
    }

    /// <summary>Each tick is one step from the sample, so the particles never fall due.</summary>
    private MarketSnapshot NextSnapshot()
    {
        var moved = new MarketWalk(quotes, seed: ticks).Next();
        var time = quotes.Max(quote => quote.Time).AddSeconds(ticks);
        var message = QuoteJson.Serialize([.. moved.Select(quote => quote with { Time = time })]);
        fold.Apply(new(Topic: "", Partition: 0, ticks, time, Key: null, message, message.Length, Headers: null));
        return fold.TakeChanges().Markets.Single().Market;
    }
}
