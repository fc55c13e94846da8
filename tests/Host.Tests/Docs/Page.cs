using System.Text.RegularExpressions;

namespace LsvStream.Host.Tests.Docs;

/// <summary>One Markdown file of the manual.</summary>
internal sealed partial class Page(string name)
{
    public static IEnumerable<string> AllNames => ["README.md", .. In("docs"), .. In("samples")];

    public string Text { get; } = File.ReadAllText(Path.Combine(TestFiles.Root, name));

    public IEnumerable<(string Language, string Code)> Blocks =>
        Fence().Matches(Text).Select(block => (block.Groups["language"].Value, block.Groups["code"].Value));

    public IEnumerable<string> InlineCode =>
        Backticks().Matches(Fence().Replace(Text, "")).Select(span => span.Groups[1].Value);

    /// <summary>The targets of links to other files, without any fragment.</summary>
    public IEnumerable<string> LinkedFiles => LocalLink().Matches(Fence().Replace(Text, ""))
        .Select(link => Path.Combine(TestFiles.Root, Path.GetDirectoryName(name)!, link.Groups[1].Value));

    /// <summary>The arguments of each <c>lsv</c> command in some shell text, however the program is started.</summary>
    public static IEnumerable<string[]> CommandsIn(string shell) => Invocation().Matches(shell.Replace("\\\n", " "))
        .Select(command =>
            Word().Matches(command.Groups[1].Value).Select(word => word.Value.Trim('"', '\'')).ToArray());

    private static IEnumerable<string> In(string folder) =>
        Directory.GetFiles(Path.Combine(TestFiles.Root, folder), "*.md", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(TestFiles.Root, path).Replace('\\', '/'))
            .Order(StringComparer.Ordinal);

    [GeneratedRegex(@"^ *```(?<language>\w*)\n(?<code>.*?)^ *```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fence();

    [GeneratedRegex("`([^`]+)`")]
    private static partial Regex Backticks();

    [GeneratedRegex(@"\]\((?!\w+:)([^)#\s]+)[^)]*\)")]
    private static partial Regex LocalLink();

    [GeneratedRegex(
        @"(?:(?:^ *(?:\$ )?|[|;&] +)(?:\w+=\S+ +)*(?:[\w./~-]*/)?lsv|dotnet run .*?src/Host.*? --)"
        + @" +([a-z-][^|;&>#\n]*?) *(?:[0-9]?>|[|;&#]|$)", RegexOptions.Multiline)]
    private static partial Regex Invocation();

    [GeneratedRegex("""\"[^"]*"|'[^']*'|\S+""")]
    private static partial Regex Word();
}
