using OpenQA.Selenium;
using OpenQA.Selenium.Chrome;

namespace LsvStream.EndToEnd.Tests.Browsing;

/// <summary>The Chromium on PATH, headless, at a laptop's size, with no WebGL and no network but loopback.</summary>
public sealed class Browser : IDisposable
{
    private ChromeDriver? driver;

    /// <summary>Started on first use. Skips the test when Chromium or its driver is not installed.</summary>
    public ChromeDriver Driver => driver ??= Start();

    /// <summary>What the console has shown as a warning or an error since this was last read.</summary>
    public string[] ConsoleProblems =>
    [
        .. Driver.Manage().Logs.GetLog(LogType.Browser)
            .Where(entry => entry.Level >= LogLevel.Warning).Select(entry => $"{entry}"),
    ];

    public void Open(string url)
    {
        // An earlier test's page goes on asking its stopped service, and logs each failure.
        Driver.Navigate().GoToUrl("about:blank");
        _ = ConsoleProblems;
        Driver.Navigate().GoToUrl(url);
    }

    public IWebElement Find(string selector) => Driver.FindElement(By.CssSelector(selector));

    public string Evaluate(string expression) => (string)Driver.ExecuteScript($"return String({expression})")!;

    /// <summary>The visible text of every match, read in one step so that a tick cannot come between.</summary>
    public string Text(string selector) => (string)Driver.ExecuteScript(
        "return [...document.querySelectorAll(arguments[0])]"
        + ".filter(node => node.checkVisibility()).map(node => node.innerText).join('\\n')",
        selector)!;

    public Task ShowsAsync(string selector, string text) => Eventually.TrueAsync(
        () => Task.FromResult(Text(selector).Contains(text, StringComparison.Ordinal)),
        () => $"'{text}' in {selector}, which shows:\n{Text(selector)}\n{string.Join('\n', ConsoleProblems)}");

    public Task HoldsAsync(string condition) => Eventually.TrueAsync(
        () => Task.FromResult(Evaluate($"Boolean({condition})") == "true"),
        () => $"{condition}\n{string.Join('\n', ConsoleProblems)}");

    /// <summary>Goes to a sheet of the live page, and checks that it fits the window.</summary>
    public async Task TurnToAsync(string sheet)
    {
        await HoldsAsync($"document.querySelector('[data-to={sheet}]')");
        Find($"[data-to={sheet}]").Click();
        await HoldsAsync($"document.querySelector('[data-sheet={sheet}]').checkVisibility()");
        Assert.Equal("true", Evaluate("document.documentElement.scrollWidth <= innerWidth"));
        Assert.Equal("true", Evaluate("document.documentElement.scrollHeight <= innerHeight"));
    }

    public void Dispose() => driver?.Quit();

    private static ChromeDriver Start()
    {
        var chromium = OnPath("chromium", "chromium-browser", "google-chrome");
        var chromedriver = OnPath("chromedriver");
        Assert.SkipWhen(
            chromium is null || chromedriver is null, "Browser tests need chromium and chromedriver on PATH.");
        var options = new ChromeOptions { BinaryLocation = chromium };
        options.AddArguments(
            "--headless", "--window-size=1440,900", "--disable-gpu", "--disable-3d-apis", "--disable-dev-shm-usage",
            "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
            "--disable-sync", "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
        if (Environment.IsPrivilegedProcess)
            options.AddArgument("--no-sandbox");
        options.SetLoggingPreference(LogType.Browser, LogLevel.All);

        // Naming the driver keeps Selenium from downloading one.
        var service = ChromeDriverService.CreateDefaultService(
            Path.GetDirectoryName(chromedriver), Path.GetFileName(chromedriver));
        return new(service, options, TimeSpan.FromMinutes(2));
    }

    private static string? OnPath(params string[] names) => (
        from name in names
        from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        select Path.Combine(folder, OperatingSystem.IsWindows() ? $"{name}.exe" : name))
        .FirstOrDefault(File.Exists);
}

[CollectionDefinition]
public sealed class SharedBrowser : ICollectionFixture<Browser>;
