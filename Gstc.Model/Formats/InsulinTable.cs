namespace Gstc.Model;

/// <summary>An <see cref="InsulinRecord"/> in a study file.</summary>
internal static class InsulinTable
{
    public const string Header = "[evidence.insulin]";

    private static readonly Quantity Figure = new(Dimension.Plain, 0.001, 1_000_000);
    private static readonly (string Word, bool Value)[] Sources = [("rule", false), ("given", true)];

    public static InsulinRecord Read(TomlNode table)
    {
        table.Table(["source", "isf_mg_dl", "daily_units"]);
        return new(
            table["isf_mg_dl"].Number(Figure), table["daily_units"].Number(Figure), table["source"].Choice(Sources));
    }

    /// <summary>Each key with its value as TOML.</summary>
    public static (string Key, string? Value)[] Entries(InsulinRecord record) =>
    [
        ("source", StudyWriter.Text(Sources.First(source => source.Value == record.IsGiven).Word)),
        ("isf_mg_dl", Figure.Write(record.Isf, GlucoseUnit.MgPerDl)),
        ("daily_units", Figure.Write(record.Daily, GlucoseUnit.MgPerDl)),
    ];
}
