using System.Text.RegularExpressions;

namespace Gstc.Model;

/// <summary>Finds digits that are written in groups, whose later groups would be taken for a unit.</summary>
internal static partial class DigitGroups
{
    /// <summary>The text as it is, unless it starts with such a number.</summary>
    /// <exception cref="InputException">It does.</exception>
    public static string Refuse(string text)
    {
        var match = Grouped().Match(text);
        if (!match.Success)
        {
            return text;
        }

        var mark = match.Groups["mark"].Value[0] switch
        {
            '.' => "a point",
            ',' => "a comma",
            '_' => "an underscore",
            '\'' or '’' or '‘' or 'ʼ' or '′' or '´' or '`' or '＇' => "an apostrophe",
            '·' or '˙' or '٬' or '，' => "a mark",
            _ => "a space",
        };
        throw new InputException(
            null,
            $"{InputException.Quote(text)} has {mark} between its digits, which looks like a thousands separator",
            "Write one number without separators, as in 2010.5.");
    }

    [GeneratedRegex(
        """
        ^ \s* [+\-−]?
        (?: [0-9]+ (?: [.,] [0-9]+ )? (?<mark> [\s\p{Cf}_'’‘ʼ′´`＇·˙٬，]+ )
            (?: [0-9]{3} | [0-9]+ \s* \z )                          # 2 010 or 0.010 6, but not 0.02 1/min
          | [0-9]{1,3} (?<mark> [.,] ) [0-9]{3} [.,] [0-9] )        # 2,010.5 or 1.200.000
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Grouped();
}
