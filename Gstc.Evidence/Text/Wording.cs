namespace Gstc.Evidence;

/// <summary>Figures and users' text as people read them.</summary>
internal static class Wording
{
    /// <summary>Users' text with a space for whatever could start a line, move a cursor or reverse the text's direction.</summary>
    public static string OneLine(string text) =>
        string.Concat(text.Select(c => char.IsControl(c) || c is (>= '\u2028' and <= '\u202e') or (>= '\u2066' and <= '\u2069') ? ' ' : c));
}
