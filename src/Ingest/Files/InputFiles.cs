using System.Collections.Immutable;
using System.Text;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;

namespace LsvStream.Ingest.Files;

/// <summary>Reads quote files.</summary>
internal static class InputFiles
{
    public const int MaxBytes = 64 << 20;

    public static Result<InputData> Read(IEnumerable<string> paths, FileHints hints, TimeProvider clock)
    {
        var messages = ImmutableArray.CreateBuilder<ImmutableArray<Quote>>();
        foreach (var path in paths)
        {
            var bytes = SourceFile.ReadBytes(path, MaxBytes);
            if (!bytes.IsSuccess)
                return bytes.Failure;
            foreach (var (index, line) in SourceFile.Decode(bytes.Value).Split('\n').Index().Where(line => line.Item.Trim() != ""))
            {
                var message = QuoteJson.Parse(Encoding.UTF8.GetBytes(line));
                if ((message.Failure ?? QuoteRules.CheckTime(message.Value[0], clock.GetUtcNow(), TimeSpan.FromDays(1))) is { } failure)
                    return Failure.BadInput($"{SourceFile.Name(path)}:{index + 1}: {failure.Message}");
                if (hints.Until is not { } until || DateOnly.FromDateTime(message.Value[0].Time.UtcDateTime) <= until)
                    messages.Add(message.Value);
            }
        }
        return new InputData(messages.ToImmutable(), []);
    }
}
