using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using LsvStream.Domain.Primitives;
using LsvStream.Host.Commands.Calibration;
using LsvStream.Host.Commands.Pricing;
using LsvStream.Host.Commands.Service;
using LsvStream.Host.Commands.Validation;

namespace LsvStream.Host.Cli;

/// <summary>The <c>lsv</c> command, and the one place where failures become messages and exit codes.</summary>
internal static class LsvProgram
{
    /// <summary>How long a command may take to wind down after Ctrl+C or SIGTERM.</summary>
    private static readonly TimeSpan ShutdownGrace = TimeSpan.FromSeconds(10);

    public static RootCommand Build()
    {
        var root = new RootCommand("Real-time calibration of FX local-stochastic volatility with two short rates.")
        {
            SettingsOption.Create(),
        };
        Command[] commands =
        [
            DemoCommand.Create(), RunCommand.Create(), BrokerCommand.Create(), FeedCommand.Create(),
            SimulateCommand.Create(),
            TopicsCommand.Create(), ControlCommand.Create(),
            CalibrateCommand.Create(), CorrelateCommand.Create(), ConvertCommand.Create(), SamplesCommand.Create(),
            PriceCommand.Create(), RiskCommand.Create(), ExplainCommand.Create(),
            VerifyCommand.Create(), ParticlesCommand.Create(), StudyCommand.Create(), ReportCommand.Create(),
            BenchCommand.Create(),
            ReplayCommand.Create(),
        ];
        foreach (var command in commands)
            root.Add(command);
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!);
        return root;
    }

    /// <summary>Parses without running. An argument that starts with <c>@</c> is a name like any other.</summary>
    public static ParseResult Parse(params string[] args) =>
        Build().Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });

    public static async Task<int> RunAsync(
        string[] args, TextWriter output, TextWriter error, CancellationToken cancel = default)
    {
        var parse = Parse(args.Length == 0 ? ["--help"] : args);
        if (parse.Action is ParseErrorAction)
            return ReportUsage(parse, error);
        var configuration = new InvocationConfiguration
        {
            Output = output,
            Error = error,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = ShutdownGrace,
        };
        try
        {
            return await parse.InvokeAsync(configuration, cancel);
        }
        catch (Exception exception)
        {
            return Report(exception is AggregateException many ? many.Flatten().InnerExceptions[0] : exception, error);
        }
    }

    private static int ReportUsage(ParseResult parse, TextWriter error)
    {
        foreach (var message in parse.Errors.Select(problem => problem.Message).Distinct())
            error.WriteLine($"error: {message}");
        var command = parse.CommandResult.Command is RootCommand ? "lsv" : $"lsv {parse.CommandResult.Command.Name}";
        error.WriteLine($"Run '{command} --help' for usage and examples.");
        return ExitCode.BadInput;
    }

    private static int Report(Exception exception, TextWriter error)
    {
        var (exitCode, message) = exception switch
        {
            FailureException { Failure: var failure } => (ExitCode.Of(failure), failure.Message),
            IOException or UnauthorizedAccessException => (ExitCode.BadInput, exception.Message),
            OperationCanceledException => (ExitCode.Interrupted, "Interrupted."),
            _ => (ExitCode.Failed, $"This is a fault in lsv itself. Please report it.{Environment.NewLine}{exception}"),
        };
        error.WriteLine($"error: {message}");
        return exitCode;
    }
}
