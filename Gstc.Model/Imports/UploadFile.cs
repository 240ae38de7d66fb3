using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Gstc.Model;

/// <summary>
/// Streams the records of a JSON file: arrays of them, one after another, or an array in an API's wrapper.
/// </summary>
internal sealed partial class UploadFile : IDisposable
{
    private const int HeadBytes = 4096, MostRecordBytes = 4 * TextFile.Megabyte;
    private const string Again = "Download it again, and save it as it comes.";

    private readonly Stream stream;
    private readonly Encoding? encoding;
    private readonly string head;
    private byte[] buffer = new byte[1 << 16];
    private int start, end;
    private bool isLast;
    private JsonReaderState state = new(UploadRecord.Syntax);

    /// <summary>Takes over a <paramref name="stream"/> that can seek.</summary>
    public UploadFile(Stream stream, string? path)
    {
        (this.stream, Path) = (stream, path);
        var bytes = buffer.AsSpan(0, stream.ReadAtLeast(buffer.AsSpan(0, HeadBytes), HeadBytes, false));
        encoding = TextFile.MarkedEncoding(bytes) is { } marked and not UTF8Encoding ? marked : null;
        head = Encoding.GetEncoding((encoding ?? Encoding.UTF8).CodePage).GetString(bytes).TrimStart('\uFEFF');
        stream.Position = 0;
    }

    public string? Path { get; }

    /// <summary>The title of a CSV file may start with a bracket too, so that alone needs a name that agrees.</summary>
    public bool IsJson =>
        JsonStart().IsMatch(head) || (IsNamedJson(Path) && head.TrimStart() is [] or ['[' or '{' or '/' or '`', ..]);

    public static bool IsNamedJson(string? path) =>
        System.IO.Path.GetExtension(path)?.Contains("json", StringComparison.OrdinalIgnoreCase) == true;

    /// <summary>A pipe cannot be read twice, so it is held in memory.</summary>
    public static UploadFile Open(string path)
    {
        try
        {
            if ((File.ResolveLinkTarget(path, true) ?? new FileInfo(path)) is FileInfo { Exists: true, Length: > 0 })
            {
                return new(File.Open(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite), path);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            // TextFile meets the same fault, and words it.
        }

        return new(new MemoryStream(TextFile.ReadBytes(path, CsvLog.MaxBytes)), path);
    }

    /// <summary>All of a file that is not JSON.</summary>
    public string ReadText() => stream is MemoryStream held
        ? TextFile.Decode(held.ToArray(), Path)
        : TextFile.Read(Path!, CsvLog.MaxBytes);

    /// <summary>Each record holds only until the next is asked for. A file can be gone through once.</summary>
    public IEnumerable<UploadRecord> Records(IncrementalHash? hash = null)
    {
        using var text = encoding is null ? stream : Encoding.CreateTranscodingStream(stream, encoding, Encoding.UTF8);
        var record = new UploadRecord { Place = new(Path, 1) };
        while (Next(record, text, hash))
        {
            yield return record;
            record.Place = new(Path, record.Place.Number + 1);
        }
    }

    public void Dispose() => stream.Dispose();

    private bool Next(UploadRecord record, Stream text, IncrementalHash? hash)
    {
        try
        {
            while (!TryNext(record))
            {
                if (isLast)
                {
                    return false;
                }

                Fill(text, hash);
            }

            return true;
        }
        catch (JsonException error)
        {
            var line = (int?)error.LineNumber + 1;
            throw new InputException(
                null, "the file is cut short, or is not valid JSON (Unicode, with no NaN)", Again, Path, line);
        }
        catch (Exception error) when (error is DecoderFallbackException or IOException)
        {
            throw new InputException(null, "the file is cut short or damaged", Again, Path);
        }
    }

    /// <summary>False if the buffer ends first. What was left half read is then read again.</summary>
    private bool TryNext(UploadRecord record)
    {
        var bytes = buffer.AsMemory(start..end);
        var json = new Utf8JsonReader(bytes.Span, isLast, state);
        for (var isRecord = false; !isRecord;)
        {
            if (!json.Read())
            {
                return false;
            }

            var opens = json.TokenType == JsonTokenType.StartObject;
            var isWhole = json.TokenType switch
            {
                JsonTokenType.StartObject => record.TryRead(ref json, bytes, mayWrap: json.CurrentDepth == 0),
                JsonTokenType.StartArray or JsonTokenType.EndArray or JsonTokenType.EndObject => true,

                // What follows the array in a wrapper.
                JsonTokenType.PropertyName => json.Read()
                    && (json.TokenType != JsonTokenType.StartArray ? json.TrySkip() : throw NoRecord()),
                _ => throw NoRecord(),
            };
            if (!isWhole)
            {
                return false;
            }

            isRecord = opens && json.TokenType == JsonTokenType.EndObject;
            (start, state) = (end - bytes.Length + (int)json.BytesConsumed, json.CurrentState);
        }

        return true;

        InputException NoRecord() => record.Place.Error(null, "this JSON is not a list of records", UploadLog.Give);
    }

    private void Fill(Stream text, IncrementalHash? hash)
    {
        var (kept, isFirst) = (end - start, end == 0);
        if (kept >= MostRecordBytes)
        {
            throw new InputException(null, "one record is larger than the limit of 4 MB", UploadLog.Give, Path);
        }

        var next = kept == buffer.Length ? new byte[2 * kept] : buffer;
        buffer.AsSpan(start..end).CopyTo(next);
        var count = text.ReadAtLeast(next.AsSpan(kept), next.Length - kept, false);
        hash?.AppendData(next, kept, count);
        (buffer, end, isLast) = (next, kept + count, kept + count < next.Length);
        start = isFirst && buffer.AsSpan(0, end).StartsWith("\uFEFF"u8) ? 3 : 0;

        // Old Windows tools end a file with Ctrl-Z.
        end -= isLast && end > start && buffer[end - 1] == 0x1A ? 1 : 0;
    }

    [GeneratedRegex(@"^\s*(?:\[\s*[\[{]|\[\s*\]\s*\z|\{\s*[""}])")]
    private static partial Regex JsonStart();
}
