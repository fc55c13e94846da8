using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace LsvStream.Host.Cli;

/// <summary>The standard help, then the command's examples. The root shows the first example of each command.</summary>
internal sealed class HelpWithExamples(HelpAction standard) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        var exitCode = standard.Invoke(parseResult);
        var command = parseResult.CommandResult.Command;
        var examples = command is LsvCommand own
            ? own.Examples
            : [.. command.Subcommands.OfType<LsvCommand>().SelectMany(subcommand => subcommand.Examples.Take(1))];
        var output = parseResult.InvocationConfiguration.Output;
        if (examples.Count > 0)
            output.WriteLine("Examples:");
        foreach (var example in examples)
            output.WriteLine($"  {example}");
        return exitCode;
    }
}
