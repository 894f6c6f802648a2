namespace GnssDgps.Cli;

/// <summary>
/// A file that is written as a run goes, with no buffer that a kill could lose. It is made with the first bytes, so that a run that fails
/// at its start leaves an earlier file as it was.
/// </summary>
internal sealed class GrowingFile(string path) : IDisposable
{
    private FileStream? file;

    public void Write(ReadOnlySpan<byte> bytes)
    {
        try
        {
            file ??= new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 0);
            file.Write(bytes);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"Cannot write '{path}': {error.Message}", error);
        }
    }

    public void Dispose() => file?.Dispose();
}
