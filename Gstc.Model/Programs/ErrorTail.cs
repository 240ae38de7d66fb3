using System.Text;

namespace Gstc.Model;

/// <summary>Drains a child's standard error, so that it never blocks there, and keeps only the end.</summary>
internal sealed class ErrorTail
{
    private const int Kept = 4096;

    private readonly Thread reader;
    private volatile byte[] tail = [];

    public ErrorTail(Stream errors)
    {
        reader = new(() => Drain(errors)) { IsBackground = true };
        reader.Start();
    }

    /// <summary>The last line that is not blank, or null. Ask once the child has been ended.</summary>
    public string? LastLine()
    {
        reader.Join(TimeSpan.FromSeconds(1));
        return Encoding.UTF8.GetString(tail)
            .Split(['\n', '\r'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .LastOrDefault();
    }

    private void Drain(Stream errors)
    {
        using var owned = errors;
        var buffer = new byte[16 * Kept];
        try
        {
            for (int count; (count = errors.Read(buffer)) > 0;)
            {
                var added = buffer.AsSpan(Math.Max(0, count - Kept)..count);
                tail = [.. tail.AsSpan(Math.Max(0, tail.Length + added.Length - Kept)), .. added];
            }
        }
        catch (IOException)
        {
            // A broken pipe is the end of the text.
        }
    }
}
