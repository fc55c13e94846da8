using System.Collections.Immutable;
using System.Diagnostics;
using System.Text;
using LsvStream.Domain.Models;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Risk;
using LsvStream.Domain.Trades;
using LsvStream.Engine;
using LsvStream.Engine.Risk;
using LsvStream.Quant.Pricing;
using MathNet.Numerics.Statistics;

namespace LsvStream.Benchmarks;

/// <summary>Times all the risk of 100 mixed trades, and sets some of its buckets beside cold bumps.</summary>
internal sealed class RiskMeasurement
{
    private const int Trades = 100, Runs = 7;

    /// <summary>The cold bumps are this many times the risk's own, to stand out from the calibration's noise.</summary>
    private const double BumpMultiple = 2;

    /// <summary>The reference's seeds start here, clear of the risk's own.</summary>
    private const int FirstSeed = 100;

    private static readonly string[] Simulated = ["spreadOption", "tarn", "accumulator", "prdc"];

    private readonly Quote[] quotes;
    private readonly ModelDocument model;
    private readonly ImmutableArray<Trade> book;

    /// <summary>Takes a market of one pair, as JSON Lines.</summary>
    public RiskMeasurement(string file)
    {
        quotes = [.. File.ReadLines(file).SelectMany(line => QuoteJson.Parse(Encoding.UTF8.GetBytes(line)).Value)];
        model = ModelCalibrator.Calibrate(quotes).Value;
        book = MarkingBook.Of(model, Trades);
    }

    /// <summary>Each cold bump is marked with so many seeds. With none, only the time is taken.</summary>
    public void Run(int seeds)
    {
        var risk = Time();
        if (seeds == 0)
            return;
        Console.WriteLine("Gaps as shares of each trade's summed buckets: the median, and nine in ten within.");
        Compare(QuoteShift.Vols(model), ["6M", "1Y", "2Y", "3Y", "5Y"], trade => trade.Vega);
        Compare(QuoteShift.RiskReversals(model), ["1Y", "3Y"], trade => trade.RiskReversal);
        Compare(QuoteShift.Butterflies(model), ["2Y"], trade => trade.Butterfly);
        Compare([QuoteShift.Rates(model.Pair.Domestic)], [model.Pair.Domestic.Code], trade => trade.Rates);

        void Compare(ImmutableArray<QuoteShift> shifts, string[] names, Func<TradeRisk, ImmutableArray<Sensitivity>> of)
        {
            var gaps = shifts.Where(shift => names.Contains(shift.Name))
                .SelectMany(shift => Gaps(shift, seeds, [.. risk.Trades.Select(of)]));
            foreach (var kind in gaps.GroupBy(gap => gap.Kind))
            {
                var sizes = kind.Select(gap => gap.Size).ToList();
                var noise = kind.Select(gap => gap.Noise).Percentile(90);
                Console.WriteLine(
                    $"{shifts[0].Description.Split(' ', 3)[^1],-15} {kind.Key,-13} {sizes.Median(),6:P1} "
                    + $"{sizes.Percentile(90),6:P1}; nine in ten of the bumps' standard errors within {noise:P1}");
            }
        }
    }

    private RiskReport Time()
    {
        RiskReport? report = null;
        for (var run = 1; run <= Runs; run++)
        {
            var started = Stopwatch.GetTimestamp();
            var cpuBefore = Environment.CpuUsage.TotalTime;
            report = ModelCalibrator.Risk(model, book).Value;
            var cpu = Environment.CpuUsage.TotalTime - cpuBefore;
            var elapsed = Stopwatch.GetElapsedTime(started);
            Console.WriteLine($"Run {run}: {elapsed.TotalSeconds:0.00} s, and {cpu.TotalSeconds:0.00} s of CPU");
        }
        return report!;
    }

    private IEnumerable<Gap> Gaps(QuoteShift shift, int seeds, ImmutableArray<Sensitivity>[] buckets)
    {
        var by = BumpMultiple * shift.Size;
        var up = ModelCalibrator.Calibrate(quotes.Select(quote => shift.Move(quote, by))).Value;
        var down = ModelCalibrator.Calibrate(quotes.Select(quote => shift.Move(quote, -by))).Value;
        double[] Slopes(Pricer pricer) => [.. pricer.Price(up, book).Zip(
            pricer.Price(down, book), (high, low) => (high.Value - low.Value)!.Value * shift.Unit / (2 * by))];
        var bySeed = Enumerable.Range(FirstSeed, seeds).Select(seed => Slopes(new() { Seed = seed })).ToList();
        return book.Select((trade, k) =>
        {
            var (cold, deviation) = bySeed.Select(slopes => slopes[k]).MeanStandardDeviation();
            var summed = buckets[k].Sum(bucket => Math.Abs(bucket.Value!.Value));
            var own = buckets[k].Single(bucket => bucket.Name == shift.Name).Value!.Value;
            var kind = Array.Find(Simulated, name => trade.Id.StartsWith(name, StringComparison.Ordinal)) ?? "solved";
            return new Gap(kind, Math.Abs(own - cold) / summed, deviation / Math.Sqrt(seeds) / summed);
        });
    }

    private sealed record Gap(string Kind, double Size, double Noise);
}
