using System.CommandLine;
using System.Text;
using System.Text.RegularExpressions;
using LsvStream.Domain.Settings;
using LsvStream.Files;
using LsvStream.Host.Cli;
using LsvStream.Host.Tests.Support;

namespace LsvStream.Host.Tests.Docs;

/// <summary>Holds the README and the docs against the program, in both directions.</summary>
public sealed partial class ManualTests
{
    private static readonly RootCommand Root = LsvProgram.Build();

    public static TheoryData<string> Pages => [.. Page.AllNames];

    [Theory]
    [MemberData(nameof(Pages))]
    public void Every_command_line_is_accepted(string name)
    {
        var page = new Page(name);

        foreach (var args in page.Blocks.SelectMany(block => Page.CommandsIn(block.Code)))
            Lsv.AssertAccepts(args);
        // In a sentence a command may be only partly spelt out, but the names in it must exist.
        foreach (var args in page.InlineCode.SelectMany(Page.CommandsIn))
        {
            var command = args[0].StartsWith('-')
                ? Root
                : Root.Subcommands.FirstOrDefault(each => each.Name == args[0]);
            Assert.True(command is not null, $"lsv {args[0]} is not a command.");
            Assert.Empty(FlagsIn(string.Join(' ', args))
                .Except(command.Options.Concat(Root.Options).Select(option => option.Name)));
        }
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void Every_example_of_settings_or_of_a_table_is_accepted(string name)
    {
        var page = new Page(name);

        foreach (var json in page.Blocks.Where(block => block.Language.StartsWith("json", StringComparison.Ordinal))
            .Select(block => block.Code).Concat(page.InlineCode).Where(LooksLikeSettings))
            Assert.Null(SettingsJson.Parse(Encoding.UTF8.GetBytes(json)).Failure);
        foreach (var (_, table) in page.Blocks.Where(block => block.Language == "csv"))
            Assert.Null(InputFiles.Read([(name, Encoding.UTF8.GetBytes(table))], new(), TimeProvider.System).Failure);
        Assert.All(page.InlineCode.Where(NamesASetting), path =>
            Assert.True(IsSetting(path), $"{path} is not a setting."));
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void Every_link_leads_to_a_file(string name) =>
        Assert.All(new Page(name).LinkedFiles, path => Assert.True(Path.Exists(path), path));

    [Fact]
    public void Every_command_has_help_with_examples_that_are_accepted() => Assert.All(Root.Subcommands, command =>
    {
        var examples = Assert.IsType<LsvCommand>(command).Examples.SelectMany(Page.CommandsIn).ToList();
        Assert.NotEmpty(examples);
        examples.ForEach(Lsv.AssertAccepts);
        Assert.All(command.Options.Concat<Symbol>(command.Arguments), symbol =>
            Assert.False(string.IsNullOrEmpty(symbol.Description)));
    });

    [Fact]
    public void The_page_of_commands_has_each_command_with_exactly_its_flags()
    {
        var sections = new Page("docs/commands.md").Text.Split("\n## ").ToDictionary(section => section.Split('\n')[0]);
        var shared = sections.Where(section => section.Key.EndsWith(" flags", StringComparison.Ordinal)).ToList();

        Assert.Equal(
            Root.Subcommands.Select(command => command.Name).Order(),
            sections.Keys.Where(title => char.IsLower(title[0])).Order());
        Assert.All(Root.Subcommands, command =>
        {
            var text = sections[command.Name];
            var linked = shared.Where(section =>
                text.Contains($"(#{section.Key.ToLowerInvariant().Replace(' ', '-')})"));
            var documented = linked.Select(section => section.Value).Append(text)
                .SelectMany(section => FlagRow().Matches(section));
            var differing = command.Options.Select(option => option.Name).ToHashSet();
            differing.SymmetricExceptWith(documented.Select(row => row.Groups[1].Value));
            Assert.True(
                differing.Count == 0, $"lsv {command.Name} and its section differ in {string.Join(", ", differing)}.");
        });
    }

    [Fact]
    public void The_page_of_settings_names_every_setting()
    {
        var words = new Page("docs/settings.md").InlineCode.SelectMany(code => Regex.Split(code, @"\W+"));

        Assert.Empty(SettingsOf(typeof(LsvSettings)).SelectMany(NamesUnder).Except(words));
    }

    private static IEnumerable<string> FlagsIn(string text) => Flag().Matches(text).Select(flag => flag.Value);

    private static bool LooksLikeSettings(string json) =>
        FirstKey().Match(json) is { Success: true } key
        && SettingsOf(typeof(LsvSettings)).Any(section => section.Name == key.Groups[1].Value);

    /// <summary>Whether the code is a path such as <c>kafka.topicPrefix</c>.</summary>
    private static bool NamesASetting(string code) =>
        SettingPath().IsMatch(code)
        && SettingsOf(typeof(LsvSettings))
            .Any(section => code.StartsWith($"{section.Name}.", StringComparison.Ordinal));

    private static bool IsSetting(string path)
    {
        var type = (Type?)typeof(LsvSettings);
        foreach (var part in path.Split('.').TakeWhile(_ => type is not null && type != typeof(string)))
            type = EntryType(type!) ?? SettingsOf(type!).Find(setting => setting.Name == part)?.Property.PropertyType;
        return type is not null;
    }

    private static IEnumerable<string> NamesUnder(Setting setting) =>
        SettingsOf(EntryType(setting.Property.PropertyType) ?? setting.Property.PropertyType).SelectMany(NamesUnder)
            .Append(setting.Name);

    private static List<Setting> SettingsOf(Type type) => Setting.IsSection(type) ? Setting.In(type) : [];

    /// <summary>What a map such as <c>pairs</c> holds; null for any other type.</summary>
    private static Type? EntryType(Type type) => type.GenericTypeArguments.ElementAtOrDefault(1);

    [GeneratedRegex("--[a-z][a-z-]*")]
    private static partial Regex Flag();

    [GeneratedRegex(@"^\| `(--[a-z-]+)", RegexOptions.Multiline)]
    private static partial Regex FlagRow();

    [GeneratedRegex(@"\A\s*\{\s*(?://.*\s*)*""(\w+)""\s*:\s*\{")]
    private static partial Regex FirstKey();

    [GeneratedRegex(@"^\w+(\.(?!(md|json|jsonl|yml|yaml|properties)$)\w+)+$")]
    private static partial Regex SettingPath();
}
