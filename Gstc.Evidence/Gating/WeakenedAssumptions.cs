using Gstc.Model;
using static Gstc.Evidence.Wording;

namespace Gstc.Evidence;

/// <summary>Finds where a study covers or demands less than an earlier one. Gains and an estimator's model are design, and free to change.</summary>
internal static class WeakenedAssumptions
{
    /// <summary>
    /// The parameters of a population or of one patient, under keys that begin with <paramref name="prefix"/>.
    /// They are now those of this <paramref name="study"/>.
    /// </summary>
    public static IEnumerable<Regression> Between(Population before, Population now, string prefix, Study study)
    {
        // Patients of two models have no parameters in common, and OfLoop names that change.
        var unit = study.GlucoseUnit;
        var ofModel = (before.Padova, now.Padova) switch
        {
            (null, null) => OfBergman(before, now, prefix, study),
            ({ } was, { } @is) => OfPadova(was, @is, prefix),
            _ => [],
        };
        foreach (var regression in ofModel)
        {
            yield return regression;
        }

        if (now.Uptake < before.Uptake)
        {
            yield return Regression.OfChange($"{prefix}.uptake", before.Uptake, now.Uptake, rate => GlucoseRate(rate, unit));
        }
    }

    /// <summary>All but the patients' parameters, which depend on the scope.</summary>
    public static IEnumerable<Regression> OfLoop(Study before, Study now)
    {
        var unit = now.GlucoseUnit;
        if (now.SafeRange.Low < before.SafeRange.Low || (before.HasUpperLimit && (!now.HasUpperLimit || now.SafeRange.High > before.SafeRange.High)))
        {
            yield return new("safety.glucose", $"the safe range was {SafeRangeOf(before, unit)} and is now {SafeRangeOf(now)}, which allows more");
        }

        foreach (var claim in before.Required.Except(now.Required))
        {
            yield return new("safety.require", $"the {claim.Id()} claim is no longer required");
        }

        if (before.Population.Model != now.Population.Model)
        {
            yield return new("population.model", "the patients follow another model, so they are other patients");
        }

        if (before.Device.Guard && !now.Device.Guard)
        {
            yield return new("device.guard", "it is gone, and with it the claim for any controller and any eating");
        }

        if (before.Device.MissedReadings && !now.Device.MayMissReadings)
        {
            yield return new("device.missed_readings", "readings may no longer be missed");
        }

        if ((before.Population.Varies, now.Population.Varies) is (Variation.OverTime, Variation.BetweenPatients))
        {
            yield return new("population.varies", "a patient's parameters may no longer change in time");
        }

        // A guard's proof holds for any controller and any eating.
        if (!now.Device.Guard && before.Estimator.GetType() != now.Estimator.GetType())
        {
            yield return new("estimator.kind", "the estimator is of another kind, so this is another loop");
        }

        foreach (var regression in now.Device.Guard ? [] : WeakenedMeals.Between(before.Meals, now.Meals, unit))
        {
            yield return regression;
        }

        foreach (var (key, was, @is, weaker, show) in Figures(before, now))
        {
            if (weaker(was, @is))
            {
                yield return Regression.OfChange(key, was, @is, show);
            }
        }
    }

    public static bool Covers(Bounds outer, Bounds inner) => outer.Contains(inner.Low) && outer.Contains(inner.High);

    private static IEnumerable<Regression> OfBergman(Population before, Population now, string prefix, Study study)
    {
        var unit = study.GlucoseUnit;
        foreach (var parameter in Parameter.All.Where(parameter => !Covers(parameter.In(now), parameter.In(before))))
        {
            var (was, @is) = (Span(parameter, before, unit), Span(parameter, now, unit));
            yield return new($"{prefix}.{parameter.Key}", $"it was {was} and is now {@is}, which leaves values out");
        }

        if (now.V != before.V)
        {
            yield return new($"{prefix}.v", $"it was {Number(before.V)} L and is now {Number(now.V)} L");
        }

        // The same grams raise glucose less in a larger volume, which is all that the volume does.
        if (now.GlucoseVolume > before.GlucoseVolume && !study.Device.Guard)
        {
            yield return Regression.OfChange(
                $"{prefix}.v_g", before.GlucoseVolume, now.GlucoseVolume, volume => $"{Number(volume)} dL");
        }
    }

    /// <summary>A patient is their parameters and their start, under any name.</summary>
    private static IEnumerable<Regression> OfPadova(PadovaSubject before, PadovaSubject now, string prefix)
    {
        List<string> changed =
        [
            .. now.Model.Columns.Except(before.Model.Columns).Select(column => column.Name),
            .. now.Start == before.Start ? [] : new[] { "x0" },
        ];
        if (changed.Count > 0)
        {
            var what = changed.Count > 3 ? $"{changed[0]} and {changed.Count - 1} more parameters" : List(changed);
            yield return new($"{prefix}.patient", $"this is another patient, who differs in {what}");
        }
    }

    private static IEnumerable<(string Key, Exact Was, Exact Is, Func<Exact, Exact, bool> Weaker, Func<Exact, string> Show)> Figures(Study before, Study now)
    {
        var unit = now.GlucoseUnit;

        // More frequent readings and a stronger pump ask more of the hardware, and the pump claim allows more.
        yield return ("device.sample_time", before.Device.SampleTime, now.Device.SampleTime, Fell, In("min"));
        yield return ("device.pump_max", before.Device.PumpMax, now.Device.PumpMax, (was, @is) => @is > was, Rate);
        yield return ("device.sensor_error", before.Device.SensorError, now.Device.SensorError, Fell, error => GlucoseWithUnit(error, unit));
        yield return ("device.pump_error", before.Device.PumpError, now.Device.PumpError, Fell, Rate);
        yield return ("device.sensor_error_relative", before.Device.RelativeSensorError, now.Device.RelativeSensorError, Fell, Percentage);

        // A proof holds for one lag, and says nothing of a shorter or a longer one.
        yield return ("device.sensor_lag", before.Device.SensorLag, now.Device.SensorLag, (was, @is) => @is != was, In("min"));

        // The same goes for a dose step. Rounding down withholds insulin, so a new one is harmless only behind a guard.
        var (wasStep, isStep) = (before.Device.DoseStep, now.Device.DoseStep);
        var counts = wasStep != 0 || !now.Device.Guard;
        yield return ("device.dose_step", wasStep, isStep, (was, @is) => counts && @is != was, In("U"));
        if (now.Population.Padova is not null)
        {
            var (wasSpread, isSpread) = (before.Population.SensitivitySpread, now.Population.SensitivitySpread);
            yield return ("population.sensitivity_spread", wasSpread, isSpread, Fell, Percentage);
        }

        if ((before.Estimator, now.Estimator) is (BoundedEstimator earlier, BoundedEstimator later))
        {
            yield return ("estimator.error_x", earlier.ErrorX, later.ErrorX, Fell, In("1/min"));
            yield return ("estimator.error_i", earlier.ErrorI, later.ErrorI, Fell, In("mU/L"));
        }

        static bool Fell(Exact was, Exact @is) => @is < was;

        static Func<Exact, string> In(string symbol) => value => $"{Number(value)} {symbol}";
    }
}
