using System.Diagnostics;
using LsvStream.Benchmarks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Trades;
using LsvStream.EndToEnd.Tests.Fixtures;
using LsvStream.Files;
using LsvStream.Studies.Timing;

namespace LsvStream.LoadTests;

/// <summary>Moves the spot and every vol, and times the last mark of a mixed book, one tick at a time.</summary>
/// <remarks>Release 1.0 knows every product of the book, and <see cref="LsvProcess.OtherProgram"/> runs it.</remarks>
internal sealed class MarkLatency
{
    private const int Trades = 100;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(10);

    /// <summary>The model that each trade's latest mark is on. Its lock guards <see cref="lastArrival"/> too.</summary>
    private readonly Dictionary<string, long> markedOn = [];
    private long lastArrival;

    public async Task<int> RunAsync(string file, int ticks)
    {
        var market = InputFiles.Read([file], new FileHints(), TimeProvider.System).Value.Market().Value;
        using var rig = await Rig.StartAsync();
        await rig.SendAsync(market.Quotes);
        var first = rig.ModelAfter($"{market.Pair}", 0).Model;
        rig.Wire.Follow("marks", Note);
        foreach (var trade in MarkingBook.Of(ModelJson.Parse(first.Bytes).Value, Trades))
            await rig.Wire.SendBytesAsync("trades", trade.Id, TradeJson.Serialize(trade));
        LastMarkOn(first.Sequence);

        var walk = new MarketWalk(market.Quotes, seed: 1);
        List<double> toModel = [], toMarks = [];
        for (var tick = -ticks; tick < ticks; tick++)
        {
            var message = QuoteJson.Serialize(walk.Next().RemoveAll(quote => quote is not (FxSpotQuote or FxVolQuote)));
            var sentAt = Stopwatch.GetTimestamp();
            var sending = rig.Wire.SendBytesAsync("quotes.fx", $"{market.Pair}", message);
            var (modelAt, model) = rig.ModelAfter($"{market.Pair}", sentAt);
            var marksAt = LastMarkOn(model.Sequence);
            if (tick >= 0)
            {
                toModel.Add(Stopwatch.GetElapsedTime(sentAt, modelAt).TotalMilliseconds);
                toMarks.Add(Stopwatch.GetElapsedTime(sentAt, marksAt).TotalMilliseconds);
            }
            await Task.WhenAll(sending, Task.Delay(Pause));
        }
        Verdict.Note($"quote to the last of {Trades} marks: {Verdict.Spread(toMarks)}");
        Verdict.Note($"of which quote to model: {Verdict.Spread(toModel)}");
        return 0;
    }

    private void Note(WireMessage mark)
    {
        var arrival = Stopwatch.GetTimestamp();
        if (!mark.Json.TryGetProperty("value", out _))
            return;
        lock (markedOn)
        {
            markedOn[mark.Key!] = mark.Json.GetProperty("modelSequence").GetInt64();
            lastArrival = arrival;
            Monitor.PulseAll(markedOn);
        }
    }

    /// <summary>Blocks until every trade has a value on a model, and gives the time at which the last came.</summary>
    private long LastMarkOn(long sequence)
    {
        lock (markedOn)
        {
            while (markedOn.Values.Count(model => model >= sequence) < Trades)
            {
                if (!Monitor.Wait(markedOn, TimeSpan.FromMinutes(2)))
                    throw new TimeoutException($"Not every trade was marked on model {sequence}.");
            }
            return lastArrival;
        }
    }
}
