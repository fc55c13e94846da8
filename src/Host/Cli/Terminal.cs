using System.CommandLine;
using System.Text;
using Spectre.Console;

namespace LsvStream.Host.Cli;

/// <summary>Where a command writes: results to standard output, notes and progress to standard error.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error)
{
    private bool ErrorIsTerminal => error == Console.Error && !Console.IsErrorRedirected;

    public static Terminal Of(ParseResult parse) =>
        new(parse.InvocationConfiguration.Output, parse.InvocationConfiguration.Error);

    public void Line(string text = "") => output.WriteLine(text);

    /// <summary>A line of UTF-8 JSON.</summary>
    public void Line(ReadOnlySpan<byte> json) => output.WriteLine(Encoding.UTF8.GetString(json));

    public void Note(string text) => error.WriteLine(text);

    /// <summary>
    /// Draws borders only on a terminal that has room for them, since wrapped cells are worse than none.
    /// </summary>
    public void Write(TextTable table)
    {
        if (output == Console.Out && !Console.IsOutputRedirected && table.BorderedWidth <= Console.WindowWidth)
            Styled(output).Write(table.ForTerminal());
        else
            foreach (var line in table.PlainLines())
                output.WriteLine(line);
    }

    /// <summary>
    /// Runs work that reports the fraction done, from any thread. A terminal gets a bar, and a log a line now and then.
    /// </summary>
    public T WithProgress<T>(string label, Func<IProgress<double>, T> work)
    {
        if (!ErrorIsTerminal)
            return work(new LoggedProgress(label, error, TimeProvider.System));
        return Styled(error).Progress()
            .AutoClear(true)
            .Columns(
                new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new ElapsedTimeColumn())
            .Start(context => work(context.AddTask(Markup.Escape(label), maxValue: 1)));
    }

    /// <summary>Runs work that cannot tell how far it has got. A terminal gets a spinner, and a log nothing.</summary>
    public T WhileBusy<T>(string label, Func<T> work) =>
        ErrorIsTerminal ? Styled(error).Status().Start(Markup.Escape(label), _ => work()) : work();

    private static IAnsiConsole Styled(TextWriter writer) =>
        AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(writer) });
}
