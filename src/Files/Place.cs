using LsvStream.Domain.Primitives;

namespace LsvStream.Files;

/// <summary>
/// Where something was read: a file, perhaps a sheet of it, and a line or row counted from 1 (0 for none).
/// </summary>
internal readonly record struct Place(string File, int Line = 0, string? Sheet = null)
{
    public FailureException Error(string cause) => new(Failure.BadInput($"{this}: {cause}"));

    /// <summary>The value, or else an error at this place.</summary>
    public T Take<T>(Result<T> result) => result.IsSuccess ? result.Value : throw Error(result.Failure.Message);

    public override string ToString() =>
        Sheet is null
            ? Line > 0 ? $"{File}:{Line}" : File
            : $"{File}, sheet {UserText.Quote(Sheet)}{(Line > 0 ? $", row {Line}" : "")}";
}
