using LsvStream.Domain.Models;
using LsvStream.Host.Cli;

namespace LsvStream.EndToEnd.Tests.Browsing;

[Collection<SharedBrowser>]
public sealed class ReportTests(Browser browser) : IDisposable
{
    private const string Hostile = "</script><a href='//site.example'>{{script}}</a><!--";

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("lsv-report-");

    private string ModelPath => Path.Combine(folder.FullName, "model.json");

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public async Task The_report_draws_every_picture_from_one_file_and_keeps_text_as_text()
    {
        var model = ModelFile.Read(TestFiles.Data("v1/model.json"));
        var quotes = model.Fit.Quotes;
        var fit = model.Fit with { Quotes = quotes.SetItem(0, quotes[0] with { Tenor = Hostile }) };
        ModelFile.Write(ModelPath, model with { Warnings = [new ModelWarning("test", Hostile)], Fit = fit });
        await OpenReportAsync();

        await browser.HoldsAsync("document.querySelectorAll('.scatterlayer:has(.trace), .hm image').length >= 6");
        await browser.HoldsAsync("document.querySelectorAll('[data-sheet=touches] .point').length === 42");
        Assert.Equal("EURUSD calibration report", browser.Driver.Title);
        Assert.Equal(Hostile, browser.Text(".notice"));
        var legend = browser.Evaluate("document.querySelector('.legend').textContent");
        Assert.Contains(Hostile, legend, StringComparison.Ordinal);
        Assert.Equal(fit.Quotes.Length + fit.Caps.Length, browser.Text(".listing tbody tr").Split('\n').Length);
        Assert.Equal("0", browser.Evaluate("document.links.length + performance.getEntriesByType('resource').length"));
        Assert.Empty(browser.ConsoleProblems);
    }

    [Fact]
    public async Task A_minimal_document_says_what_it_lacks()
    {
        File.Copy(TestFiles.Data("models/heston-2cir.json"), ModelPath);
        await OpenReportAsync();
        await browser.ShowsAsync(".empty", "no local vol");
        await browser.ShowsAsync(".empty", "no caps");
        await browser.ShowsAsync(".empty", "no clock");
        Assert.DoesNotMatch("NaN|undefined|null|Worst error", browser.Text("main"));
        Assert.Empty(browser.ConsoleProblems);
    }

    [Fact]
    public async Task The_report_never_overwrites_its_model()
    {
        File.Copy(TestFiles.Data("v1/model.json"), ModelPath);
        using var error = new StringWriter();
        Assert.Equal(2, await ReportAsync(error, "--out", ModelPath));
        Assert.Contains("overwrite the model", error.ToString(), StringComparison.Ordinal);
        Assert.Equal(File.ReadAllBytes(TestFiles.Data("v1/model.json")), File.ReadAllBytes(ModelPath));
    }

    private Task<int> ReportAsync(TextWriter error, params string[] options) =>
        LsvProgram.RunAsync(
            ["report", ModelPath, .. options], TextWriter.Null, error, TestContext.Current.CancellationToken);

    private async Task OpenReportAsync()
    {
        Assert.Equal(0, await ReportAsync(TextWriter.Null));
        browser.Open(new Uri(Path.ChangeExtension(ModelPath, ".html")).AbsoluteUri);
    }
}
