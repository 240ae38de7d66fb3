namespace Gstc.Model;

/// <summary>
/// The study of one patient of a table: another study's meals, device and relative spreads about that row. Its numbers are rounded for
/// people to read, but its population always holds the row's own patient.
/// </summary>
internal static class PatientStudy
{
    private const int Digits = StudyWriter.Digits;

    /// <summary>A number of up to so many characters is kept as it is, where no spread makes up for rounding it.</summary>
    private const int LongestNumber = 16;

    /// <summary>The text of the file. It has the study's gains if that <paramref name="hasGains"/>, and else no <c>[controller]</c>.</summary>
    /// <exception cref="InputException">The spreads take a value beyond a study's limits.</exception>
    public static string Write(Study study, bool hasGains, string id, Population row)
    {
        var name = $"{study.Name}: patient {id}";
        var own = new Study(
            name, study.SafeRange, study.HasUpperLimit, About(row, study), study.Meals, study.Device,
            WithoutModel(study.Estimator), study.GivenGains, study.Required, study.GlucoseUnit,
            study.Evidence with { Fit = null });
        var writer = new StudyWriter(study.GlucoseUnit) { WritesGains = hasGains, WritesSpreads = true };
        return writer.Write(own);
    }

    /// <summary>An estimator with no model of its own assumes the nominal patient.</summary>
    public static Estimator WithoutModel(Estimator estimator) => estimator switch
    {
        ObserverEstimator => new ObserverEstimator(),
        EkfEstimator ekf => new EkfEstimator(ekf.ProcessG, ekf.ProcessX, ekf.ProcessI, ekf.Measurement),
        _ => estimator,
    };

    /// <summary>A smaller glucose volume and a greater uptake allow every disturbance that the row's do.</summary>
    private static Population About(Population row, Study study) => row.WithIntervals([.. Parameter.All.Select(parameter => About(row, study, parameter))]) with
    {
        GlucoseVolume = SignificantDigits.Down(row.GlucoseVolume, Digits),
        Uptake = IsShort(row.Uptake) ? row.Uptake : SignificantDigits.Up(row.Uptake, Digits),
    };

    private static Bounds About(Population row, Study study, Parameter parameter)
    {
        var given = parameter.In(row);
        var usual = parameter.In(study.Population);
        var scale = parameter.Scale(study.GlucoseUnit);
        if (given == usual || (usual.IsPoint && given.IsPoint && (IsShort(given.Low) || IsShort(given.Low / scale))))
        {
            return given;
        }

        var spread = SignificantDigits.Up(StudyWriter.SpreadOf(usual), Digits);
        var nominal = SignificantDigits.Nearest(given.Nominal / scale, Digits) * scale;
        var around = new Bounds(nominal * (1 - spread), nominal * (1 + spread));
        if (around.Contains(given.Low) && around.Contains(given.High))
        {
            return around;
        }

        var outward = SignificantDigits.Outward(new(given.Low * (1 - spread) / scale, given.High * (1 + spread) / scale), Digits);
        return new(outward.Low * scale, outward.High * scale);
    }

    private static bool IsShort(Exact value) => value.ToString().Length <= LongestNumber;
}
