namespace Gstc.Model;

/// <summary>What a study says of the fit that it came from. It goes into the report and never into a verdict. Errors and shares are in per cent.</summary>
/// <param name="Log">The name of the log's file.</param>
/// <param name="LogHash">The SHA-256 of its text in UTF-8.</param>
/// <param name="Days">The days for which its readings stand.</param>
/// <param name="Error">That of the model on the days that it was fitted to.</param>
/// <param name="HeldOutError">That on days that were held out.</param>
/// <param name="ConstantError">That of a constant on the same days.</param>
/// <param name="Covered">The readings that the population's lowest patients come down to.</param>
/// <param name="MissedLows">How many readings below the low limit they are not shown to come down to.</param>
/// <param name="AssumedMeals">How many meals the fit assumed that the log lacks.</param>
/// <param name="Model">The <see cref="Fingerprint"/> of the study as the fit wrote it.</param>
internal sealed record FitRecord(
    string Log, string LogHash, Exact Days, Exact Error, Exact HeldOutError, Exact ConstantError, Exact Covered, Exact MissedLows, Exact AssumedMeals, string Model)
{
    /// <summary>It changes with every number of a study on which these figures depend. Stored studies hold it, so its recipe must stay.</summary>
    public static string Fingerprint(Study study)
    {
        var (p, meals, device) = (study.Population, study.Meals, study.Device);
        Bounds[] values = [p.SG, p.P2, p.P3, p.N, p.GB, p.IB, p.InsulinLag, p.V, p.Uptake, meals.RisePerGram, meals.PeakTime, device.SensorLag, device.SensorError];
        return Sha256.Of(string.Join(' ', values.SelectMany(bounds => new[] { bounds.Low, bounds.High })))[..16];
    }
}
