using System.Text;
using System.Text.RegularExpressions;

namespace Gstc.Model;

/// <summary>The one place where input files are opened and decoded.</summary>
internal static partial class TextFile
{
    public const int Megabyte = 1 << 20;

    /// <summary>The text of a file in UTF-8, UTF-16, UTF-32 or Windows-1252, without its byte-order mark and with its own line ends.</summary>
    public static string Read(string path, int maxBytes = 16 * Megabyte) => Decode(ReadBytes(path, maxBytes), path);

    /// <summary>The bytes of a file or a pipe. Reading stops as soon as there are too many.</summary>
    public static byte[] ReadBytes(string path, int maxBytes)
    {
        ArgumentNullException.ThrowIfNull(path);
        try
        {
            // A spreadsheet keeps the file that it shows open for writing.
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            using var bytes = new MemoryStream(stream.CanSeek ? (int)Math.Min(stream.Length, maxBytes) : 0);
            var buffer = new byte[1 << 16];
            for (int count; (count = stream.Read(buffer)) > 0;)
            {
                bytes.Write(buffer, 0, bytes.Length + count <= maxBytes ? count : throw TooLarge(path, maxBytes));
            }

            return bytes.Length == bytes.Capacity ? bytes.GetBuffer() : bytes.ToArray();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Directory.Exists(path) ? new InputException(null, "this is a folder", "Name a file.", path)
                : error is FileNotFoundException or DirectoryNotFoundException or ArgumentException ? new InputException(null, "there is no such file", "Check the path.", path)
                : new InputException(null, $"the file cannot be read ({error.Message.TrimEnd('.')})", "Check its permissions.", path);
        }
    }

    public static InputException TooLarge(string? file, int maxBytes) =>
        new(null, FormattableString.Invariant($"the file is larger than the limit of {(double)maxBytes / Megabyte:0.###} MB"), "Check that it is the right file.", file);

    public static string Decode(ReadOnlySpan<byte> bytes, string? file)
    {
        if (FileKind.Of(bytes) is var (kind, remedy))
        {
            throw new InputException(null, $"this is {kind}, not text", remedy, file);
        }

        var marked = MarkedEncoding(bytes);
        string text;
        try
        {
            text = (marked ?? new UTF8Encoding(false, true)).GetString(Unmarked(bytes));
        }
        catch (DecoderFallbackException)
        {
            text = marked is null
                ? DecodeWestern(bytes, file)
                : throw new InputException(null, $"the file starts as {marked.WebName} but is cut short or damaged", "Save it again as UTF-8.", file);
        }

        // Old Windows tools end a file with Ctrl-Z.
        text = text.TrimStart('\uFEFF').TrimEnd('\u001A');
        return text.Contains('\0') ? throw new InputException(null, "the file holds NUL bytes, so it is not text", "Save it as UTF-8.", file) : text;
    }

    /// <summary>The line, counted from 1, that holds the character at <paramref name="offset"/>.</summary>
    public static int LineAt(string text, int offset) => text.AsSpan(0, offset).Count('\n') + 1;

    /// <summary>To trim the mark from the text would copy all of it.</summary>
    private static ReadOnlySpan<byte> Unmarked(ReadOnlySpan<byte> bytes) =>
        bytes is [0xEF, 0xBB, 0xBF, .. var rest] ? rest : bytes;

    /// <summary>Any bytes are valid Windows-1252, so the result is refused if it looks like no Western language.</summary>
    private static string DecodeWestern(ReadOnlySpan<byte> bytes, string? file)
    {
        var text = CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytes);
        return Garbled().Match(text) is { Success: true } garbled
            ? throw new InputException(null, "the text is not wholly in UTF-8, UTF-16 or Windows-1252", "Save the file as UTF-8.", file, LineAt(text, garbled.Index))
            : text;
    }

    /// <summary>Four characters beyond ASCII in a row that are no ruled line, as other scripts give, or the pairs that UTF-8's accents and dashes turn into.</summary>
    [GeneratedRegex(@"(?<first>[^\0-\x7F\xA0])(?!\k<first>)[^\0-\x7F\xA0]{3}|Ã[\u00A1-\u00BA\u00BC-\u00BF]|â€")]
    private static partial Regex Garbled();

    /// <summary>What a byte-order mark says or, failing one, the zero bytes that UTF-16 puts beside every ASCII character.</summary>
    public static Encoding? MarkedEncoding(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xEF, 0xBB, 0xBF, ..] => new UTF8Encoding(false, true),
        [0xFF, 0xFE, 0, 0, ..] => new UTF32Encoding(false, false, true),
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(true, false, true),
        [0xFF, 0xFE, ..] or [not 0, 0, ..] => new UnicodeEncoding(false, false, true),
        [0xFE, 0xFF, ..] or [0, not 0, ..] => new UnicodeEncoding(true, false, true),
        _ => null,
    };
}
