namespace Gstc.Model;

/// <summary>A <see cref="FitRecord"/> in a study file.</summary>
internal static class FitTable
{
    public const string Header = "[evidence.fit]";

    private static readonly Quantity Figure = new(Dimension.Plain, 0, 1_000_000);

    public static FitRecord Read(TomlNode table)
    {
        table.Table(["log", "log_sha256", "days", "error", "held_out_error", "constant_error", "covered", "missed_lows", "assumed_meals", "model"]);
        return new(
            table["log"].Text(),
            table["log_sha256"].Text(),
            table["days"].Number(Figure),
            table["error"].Number(Figure),
            table["held_out_error"].Number(Figure),
            table["constant_error"].Number(Figure),
            table["covered"].Number(Figure with { Max = 100 }),
            table["missed_lows"].Number(Figure),
            table["assumed_meals"].Number(Figure),
            table["model"].Text());
    }

    /// <summary>Each key with its value as TOML.</summary>
    public static (string Key, string? Value)[] Entries(FitRecord fit) =>
    [
        ("log", StudyWriter.Text(fit.Log)),
        ("log_sha256", StudyWriter.Text(fit.LogHash)),
        ("days", Number(fit.Days)),
        ("error", Number(fit.Error)),
        ("held_out_error", Number(fit.HeldOutError)),
        ("constant_error", Number(fit.ConstantError)),
        ("covered", Number(fit.Covered)),
        ("missed_lows", Number(fit.MissedLows)),
        ("assumed_meals", Number(fit.AssumedMeals)),
        ("model", StudyWriter.Text(fit.Model)),
    ];

    private static string Number(Exact value) => Figure.Write(value, GlucoseUnit.MgPerDl);
}
