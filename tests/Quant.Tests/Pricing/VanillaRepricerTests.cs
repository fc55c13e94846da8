using LsvStream.Quant.Pricing.Repricing;
using static LsvStream.Quant.Tests.Pricing.PricingModels;

namespace LsvStream.Quant.Tests.Pricing;

public sealed class VanillaRepricerTests
{
    [Theory]
    [InlineData("displaced-diffusion", 0.6)]
    [InlineData("gaussian-rates", 0.6)]
    [InlineData("heston-2cir", 1.2)]
    [InlineData("heston-2cir-stress", 2)]
    [InlineData("heston-feller-0.08", 2.5)]
    public void Closed_form_vols_are_recovered_within_the_standard_error(string name, double typicalErrorBp)
    {
        var quotes = VanillaRepricer.Reprice(
            Reference(name), paths: 32_768, cancellation: TestContext.Current.CancellationToken);

        Assert.InRange(quotes.Average(quote => quote.StandardErrorBp), 0.1, typicalErrorBp);
        Assert.InRange(quotes.Average(quote => Math.Pow(quote.ErrorBp / quote.StandardErrorBp, 2)), 0.4, 2);
        Assert.All(quotes, quote => Assert.InRange(quote.ErrorBp / quote.StandardErrorBp, -5, 5));
    }

    [Fact]
    public void A_wrong_quote_shows_its_whole_error()
    {
        var model = Reference("displaced-diffusion");
        var wrong = model.Fit.Quotes.Take(10)
            .Select(quote => quote with { MarketVol = quote.MarketVol + 0.002, ModelVol = 0.2 });

        var quotes = VanillaRepricer.Reprice(
            model with { Fit = new() { Quotes = [.. wrong] } }, paths: 32_768,
            cancellation: TestContext.Current.CancellationToken);

        Assert.All(quotes, quote => Assert.InRange(quote.ErrorBp, -23, -17));
    }

    [Fact]
    public void Cancelling_from_the_progress_report_stops_the_run()
    {
        using var stop = new CancellationTokenSource();
        var progress = new CancellingProgress(stop);

        Assert.Throws<OperationCanceledException>(
            () => VanillaRepricer.Reprice(Reference("heston-2cir"), 1 << 20, 1, progress, stop.Token));

        Assert.InRange(progress.Latest, 1e-6, 0.01);
    }

    private sealed class CancellingProgress(CancellationTokenSource stop) : IProgress<double>
    {
        public double Latest { get; private set; }

        public void Report(double value)
        {
            Latest = value;
            stop.Cancel();
        }
    }
}
