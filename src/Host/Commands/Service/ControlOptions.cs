using System.CommandLine;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using LsvStream.Domain.Controls;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;

namespace LsvStream.Host.Commands.Service;

/// <summary>The first word of <c>lsv control</c>.</summary>
internal enum ControlAction
{
    Void,
    Override,
    Withdraw,
    Pause,
    Remove,
    Set,
    List,
    Undo,
}

/// <summary>The flags that spell a control. Each is the field of that name, checked as in a message.</summary>
internal sealed class ControlOptions
{
    /// <summary>Hexadecimal digits of a made-up id: short enough to type, and unique among a desk's controls.</summary>
    private const int IdLength = 8;

    private static readonly Dictionary<ControlAction, ControlType> Types = new()
    {
        [ControlAction.Void] = ControlType.VoidSpot,
        [ControlAction.Override] = ControlType.OverrideQuote,
        [ControlAction.Withdraw] = ControlType.WithdrawQuote,
        [ControlAction.Pause] = ControlType.PausePair,
        [ControlAction.Remove] = ControlType.RemovePair,
        [ControlAction.Set] = ControlType.PairSettings,
    };

    private readonly Option<string> id = Flag("--id", "ID", "The control's name. Default: a new one.");
    private readonly Option<string> pair = Flag("--pair", "PAIR", "The pair to void, pause, remove or set.");
    private readonly Option<string> from = Flag("--from", "TIME", "The quote time of the first tick to void.");
    private readonly Option<string> to = Flag("--to", "TIME", "That of the last. Default: the first.");
    private readonly Option<string> quote = Flag("--quote", "JSON", "The quote to impose, or what to withdraw.");
    private readonly Option<string> settings = Flag("--settings", "JSON", "The pair's settings to change.");
    private readonly Option<string> by = Flag("--by", "NAME", "Who gives the control. Default: the user's name.");
    private readonly Option<string> reason = Flag("--reason", "TEXT", "Why. Every control needs one.");

    public ControlOptions(Command command)
    {
        foreach (var option in All)
            command.Add(option);
    }

    private Option<string>[] All => [id, pair, from, to, quote, settings, by, reason];

    public string Id(ParseResult parse) =>
        parse.GetValue(id) ?? throw Refusal("Give the --id to take back. `lsv control list` shows them.");

    /// <summary>A list is never filtered, and nothing but an id picks what is taken back.</summary>
    public void RefuseStray(ControlAction action, ParseResult parse)
    {
        var unused = action switch
        {
            ControlAction.List => All,
            ControlAction.Undo => All.Except([id]),
            _ => [],
        };
        if (unused.FirstOrDefault(option => parse.GetValue(option) is not null) is { } stray)
            throw Refusal($"lsv control {EnumWords<ControlAction>.Of(action)} takes no {stray.Name}.");
    }

    public Result<Control> Read(ControlAction action, ParseResult parse)
    {
        var fields = new JsonObject
        {
            ["id"] = $"{EnumWords<ControlAction>.Of(action)}-{Guid.NewGuid().ToString("N")[..IdLength]}",
            ["type"] = EnumWords<ControlType>.Of(Types[action]),
            ["by"] = Environment.UserName,
        };
        if (parse.GetValue(from) is { } first)
            fields["to"] = first;
        foreach (var option in All)
        {
            if (parse.GetValue(option) is { } text)
                fields[option.Name.TrimStart('-')] = option == quote || option == settings ? Json(option, text) : text;
        }
        return ControlJson.Parse(Encoding.UTF8.GetBytes(fields.ToJsonString()));
    }

    private static JsonNode? Json(Option option, string text)
    {
        try
        {
            return JsonNode.Parse(text, documentOptions: new() { AllowDuplicateProperties = false });
        }
        catch (JsonException)
        {
            throw Refusal($"{option.Name} must be a JSON object, in single quotes, but is {UserText.Quote(text)}.");
        }
    }

    private static Option<string> Flag(string name, string valueName, string description) =>
        new(name) { HelpName = valueName, Description = description };

    private static FailureException Refusal(string problem) => new(Failure.BadInput(problem));
}
