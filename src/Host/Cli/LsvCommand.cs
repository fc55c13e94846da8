using System.CommandLine;

namespace LsvStream.Host.Cli;

/// <summary>A command whose help ends with examples, each a whole command line.</summary>
internal sealed class LsvCommand(string name, string description, params string[] examples) : Command(name, description)
{
    public IReadOnlyList<string> Examples => examples;
}
