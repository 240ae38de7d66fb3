using System.Text.RegularExpressions;

namespace Gstc.Model;

/// <summary>Names the kinds of file that are given by mistake for a table or a study.</summary>
internal static partial class FileKind
{
    /// <summary>What a file is, and what to do with it; null if it may be text.</summary>
    public static (string Kind, string Remedy)? Of(ReadOnlySpan<byte> bytes)
    {
        const string Save = "Save it as plain text or CSV.", Unpack = "Unpack it first.";
        return bytes switch
        {
            [0x50, 0x4B, 3, 4, ..] when bytes.IndexOf("xl/workbook"u8) >= 0 => ("an Excel workbook (xlsx)", Save),
            [0x50, 0x4B, 3, 4, ..] or [0x50, 0x4B, 5, 6, ..] =>
                ("a zip archive, or a workbook or document in one", "Unpack it, or save it as plain text or CSV."),
            [0xD0, 0xCF, 0x11, 0xE0, ..] => ("an old Excel workbook (xls) or Word document", Save),
            [0x1F, 0x8B, ..] => ("a gzip archive", Unpack),
            [0x42, 0x5A, 0x68, _, 0x31, 0x41, 0x59, ..] => ("a bzip2 archive", Unpack),
            [0xFD, 0x37, 0x7A, 0x58, 0x5A, ..] => ("an xz archive", Unpack),
            [0x28, 0xB5, 0x2F, 0xFD, ..] => ("a zstd archive", Unpack),
            [0x37, 0x7A, 0xBC, 0xAF, ..] => ("a 7z archive", Unpack),
            [0x89, 0x50, 0x4E, 0x47, ..] or [0xFF, 0xD8, 0xFF, ..] => ("a picture", "Give the data as plain text."),
            _ when bytes.StartsWith("%PDF-"u8) => ("a PDF document", "Export the data as CSV instead."),
            _ when bytes.StartsWith("SQLite format"u8) => ("an SQLite database", Save),
            _ when bytes.StartsWith("PAR1"u8) && bytes.EndsWith("PAR1"u8) => ("a Parquet file", Save),
            _ => null,
        };
    }

    /// <summary>What a text is; null if it may be a table.</summary>
    public static string? Of(string text) => text.AsSpan().TrimStart('\uFEFF').TrimStart() switch
    {
        var start when Json().IsMatch(start) => "JSON",
        var start when Html().IsMatch(start) => "an HTML page",
        var start when Xml().IsMatch(start) => "XML",
        var start when start.StartsWith("%PDF-") => "a PDF document",
        var start when start.StartsWith(@"{\rtf") => "an RTF document",
        _ => null,
    };

    [GeneratedRegex("""^(?:\[\s*)*(?:\{\s*["'}]|\[\s*(?:["\[]|\]\s*\z))""")]
    private static partial Regex Json();

    [GeneratedRegex(@"^<(?:!doctype html|html|head|body|table|div|meta)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Html();

    [GeneratedRegex(@"^<(?:[?!]|\p{L}.*?(?:</|/>))", RegexOptions.Singleline)]
    private static partial Regex Xml();
}
