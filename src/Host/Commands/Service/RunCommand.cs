using System.CommandLine;
using LsvStream.Domain.Quotes;
using LsvStream.Host.Cli;
using LsvStream.Host.Hosting;

namespace LsvStream.Host.Commands.Service;

internal static partial class RunCommand
{
    public static Command Create()
    {
        var bootstrap = ServiceOptions.Bootstrap();
        var urls = ServiceOptions.Urls();
        var roles = Roles();
        var format = TextOption.Choice<LogFormat>("--log-format", "Default: text on a terminal, and json otherwise.");
        var level = TextOption.Choice<LogLevel>("--log-level", "The least severe events to log. Default: information.");
        var command = new LsvCommand(
            "run",
            "Run the service against Kafka. It serves /metrics, /health/live and /health/ready, and the publisher the "
            + "page.",
            "lsv run --bootstrap 127.0.0.1:9092",
            "lsv run --bootstrap kafka:9092 --role calibrator --urls http://0.0.0.0:8080")
        {
            bootstrap, roles, urls, format, level,
        };
        command.SetAction(async (parse, cancel) =>
        {
            var settings = parse.Settings();
            var service = new ServiceHost(parse.GetBootstrap(bootstrap), settings)
            {
                WarmsUp = settings.Service.WarmUp,
                Roles = [.. parse.GetValue(roles) is { Length: > 0 } chosen
                    ? chosen.Distinct()
                    : Enum.GetValues<Role>()],
                Urls = parse.GetValue(urls),
                LogFormat = parse.GetValue(format) ?? (Console.IsErrorRedirected ? LogFormat.Json : LogFormat.Text),
                LogLevel = parse.GetValue(level) ?? LogLevel.Information,
            };
            var app = service.Build();
            var logger = app.Services.GetRequiredService<ILogger<ServiceHost>>();
            var names = string.Join(", ", service.Roles.Select(EnumWords<Role>.Of));
            await HostRunner.RunAsync(app, () => Announce(logger, names, app.Urls), null, cancel);
            return ExitCode.Done;
        });
        return command;
    }

    private static Option<Role[]> Roles() => new("--role")
    {
        Description = "A role to run; repeat it for more. Default: all three.",
        HelpName = string.Join('|', Enum.GetValues<Role>().Select(EnumWords<Role>.Of)),
        Arity = ArgumentArity.OneOrMore,
        CustomParser = result =>
        {
            var roles = result.Tokens.SelectMany(token => token.Value.Split(',')).Select(EnumWords<Role>.Parse)
                .ToList();
            foreach (var role in roles.Where(role => !role.IsSuccess))
                result.AddError($"--role: {role.Failure!.Message}");
            return [.. roles.Where(role => role.IsSuccess).Select(role => role.Value)];
        },
    };

    private static void Announce(ILogger logger, string roles, IEnumerable<string> urls)
    {
        foreach (var url in urls)
            LogStarted(logger, roles, url);
    }

    [LoggerMessage(LogLevel.Information, "Running {Roles}. Listening on {Url}")]
    private static partial void LogStarted(ILogger logger, string roles, string url);
}
