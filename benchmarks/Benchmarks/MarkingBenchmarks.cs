using System.Collections.Immutable;
using BenchmarkDotNet.Attributes;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Trades;
using LsvStream.Quant.Pricing;

namespace LsvStream.Benchmarks;

/// <summary>Marking a mixed book to five years on the paper's model, with all that a mark holds.</summary>
public class MarkingBenchmarks
{
    private readonly ModelDocument model = SampleMarket.Model();
    private readonly Pricer pricer = new();
    private ImmutableArray<Trade> book;

    [Params(1, 100, 1000)]
    public int Trades { get; set; }

    /// <summary>A time means little without the accuracy that it bought, so this prints the first trade's.</summary>
    [GlobalSetup]
    public void Book()
    {
        book = MarkingBook.Of(model, Trades);
        var marks = MarkAll();
        if (marks.FirstOrDefault(mark => mark.Error is not null) is { } failed)
            throw new InvalidOperationException($"{failed.TradeId}: {failed.Error!.Message}");
        Console.WriteLine(
            $"// {marks[0].TradeId}: {marks[0].Value:P2} of notional, standard error {marks[0].StandardError:P3}");
    }

    [Benchmark]
    public ImmutableArray<Mark> MarkAll() => pricer.Price(model, book);
}
