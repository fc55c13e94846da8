using LsvStream.Domain.Primitives;

namespace LsvStream.Host.Cli;

internal static class OutputFile
{
    /// <summary>
    /// Writes a file, and its folder if need be. A file that had content is replaced in one step, so a reader sees the
    /// old
    /// content or the new, and a failure leaves the old.
    /// </summary>
    public static void Write(string path, ReadOnlySpan<byte> content)
    {
        try
        {
            if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
                throw new IOException("It is a folder; name a file.");
            var file = new FileInfo(path);
            // Devices and pipes have no length. Renaming over one of them, or over a link, would destroy it.
            if (file.LinkTarget is not null || file is { Exists: true, Length: 0 })
                WriteInPlace(file, content);
            else
                Replace(file, content);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new FailureException(Failure.BadInput($"Cannot write {UserText.Quote(path, 200)}: {error.Message}"));
        }
    }

    private static void WriteInPlace(FileInfo file, ReadOnlySpan<byte> content)
    {
        using var stream = file.Open(FileMode.Create, FileAccess.Write, FileShare.ReadWrite);
        stream.Write(content);
    }

    private static void Replace(FileInfo file, ReadOnlySpan<byte> content)
    {
        file.Directory?.Create();
        var draft = $"{file.FullName}.{Path.GetRandomFileName()}";
        try
        {
            File.WriteAllBytes(draft, content);
            File.Move(draft, file.FullName, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
