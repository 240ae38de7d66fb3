using Gstc.Model;
using static Gstc.Evidence.Wording;

namespace Gstc.Evidence;

/// <summary>What a study claims and assumes, in words.</summary>
internal static class StudyText
{
    /// <summary>The symbols of the parameters that may change in time.</summary>
    public static string Moving { get; } = List(Parameter.All.Where(parameter => parameter.Moves).Select(parameter => parameter.Symbol));

    public static string Statement(Study study, Claim claim) => claim switch
    {
        Claim.Glucose when !study.HasUpperLimit => $"glucose never falls below {GlucoseWithUnit(study.SafeRange.Low, study.GlucoseUnit)}",
        Claim.Glucose => $"glucose stays within {Glucose(study.SafeRange, study.GlucoseUnit)}",
        Claim.Pump => $"commands stay within 0 to {Rate(study.Device.PumpMax)}",
        _ => "|e_X| and |e_I| stay at or below 1" + (study.IsContinuous ? "" : " at every sample"),
    };

    /// <summary>What the pump may deliver at most, given a bound on the commands; null if it delivers what is commanded.</summary>
    public static string? Delivery(Study study, double command) =>
        study.Device.PumpError == 0 ? null : $"with the pump's error, delivery may reach {RateBound(MostDelivered(study, command))}";

    public static double MostDelivered(Study study, double command) => ((Exact)command + study.Device.PumpError).RoundUp();

    /// <summary>Δ̇_X and Δ̇_I. They follow from the intervals that a proof covers, so in a cohort they are each patient's own.</summary>
    public static (string X, string I) ErrorRates(BoundedEstimator bounded, Population population, bool ofCohort) => ofCohort
        ? ("P3·Δ_I + P2·Δ_X", "n·Δ_I")
        : (Number(bounded.ErrorRateX(population)), Number(bounded.ErrorRateI(population)));

    public static string[] Assumptions(Study study, bool ofCohort = false)
    {
        var (p, device) = (study.Population, study.Device);
        var parameters = Parameter.WithVolume.Where(parameter => !parameter.IsOptional);
        string[] shared =
        [
            $"Patients follow the Bergman model with {List(parameters.Select(parameter => Given(parameter, study)))}. "
                + (p.Varies == Variation.OverTime ? $"{Moving} may change at any time." : "A patient's parameters never change."),
            .. LagAndUptake(study, ofCohort),
            MealText.Covered(study, ofCohort),
        ];
        return study.Estimator is BoundedEstimator bounded && ErrorRates(bounded, p, ofCohort) is var rates
            ? [
                .. shared,
                "The controller reads true glucose and acts continuously. Nothing follows for a device that samples.",
                $"Estimates are within {Number(bounded.ErrorX)} 1/min of X and {Number(bounded.ErrorI)} mU/L of I, and their errors change by at most "
                    + $"{rates.X} and {rates.I} a minute" + (ofCohort ? ", with those bounds as Δ_X and Δ_I and each patient's own largest P2, P3 and n." : "."),
                "A run starts inside the safe range and both funnels.",
            ]
            : [
                .. shared,
                Readings(study),
                device.PumpError == 0 ? "The pump delivers exactly what is commanded." : $"The pump delivers within {Rate(device.PumpError)} of what is commanded.",
                $"A run starts at rest. The {(study.Estimator is EkfEstimator ? "Kalman filter" : "observer")} assumes {Model(study)}{(study.HasLags ? ", and knows of no lag" : "")}.",
            ];
    }

    /// <summary>The bound on a reading's error, as it follows "within"; null if readings are exact.</summary>
    public static string? SensorError(Study study)
    {
        var device = study.Device;
        var absolute = GlucoseWithUnit(device.SensorError, study.GlucoseUnit);
        var relative = Percentage(device.RelativeSensorError);
        return (device.SensorError > 0, device.RelativeSensorError > 0) switch
        {
            (true, true) => $"the larger of {absolute} and {relative}",
            (true, false) => absolute,
            (false, true) => relative,
            _ => null,
        };
    }

    private static string Readings(Study study)
    {
        var arrives = $"A reading arrives every {Number(study.Device.SampleTime)} min";
        var error = SensorError(study);
        if (study.Device.SensorLag == 0)
        {
            return error is null ? $"{arrives}, without error." : $"{arrives}, within {error} of true glucose.";
        }

        var lag = $"glucose under the skin, which follows true glucose with a time constant of {Number(study.Device.SensorLag)} min";
        return error is null ? $"{arrives}, and is exactly the {lag}." : $"{arrives}, within {error} of the {lag}.";
    }

    private static IEnumerable<string> LagAndUptake(Study study, bool ofCohort)
    {
        var patients = study.Population;
        var unlessOwn = ofCohort ? ", unless a row gives its own" : "";
        if (patients.InsulinLag != 0)
        {
            yield return $"Insulin is absorbed from under the skin with a time constant of {Span(patients.InsulinLag)} min{unlessOwn}.";
        }

        if (patients.Uptake > 0)
        {
            yield return $"Glucose may also fall at any time, as in exercise, by up to {GlucoseRate(patients.Uptake, study.GlucoseUnit)}{unlessOwn}.";
        }
    }

    /// <summary>The rate constants go without their units.</summary>
    private static string Given(Parameter parameter, Study study)
    {
        var values = $"{parameter.Symbol} {Span(parameter, study.Population, study.GlucoseUnit)}";
        return parameter.Moves || parameter.IsGlucose ? values : $"{values} {parameter.Unit(study.GlucoseUnit)}";
    }

    private static string Model(Study study)
    {
        var differing = Parameter.Required.Zip(study.AssumedModel.Values, study.Population.Intervals)
            .Where(entry => entry.Second != entry.Third.Nominal)
            .Select(entry => $"{entry.First.Key} = {Number(entry.Second!.Value / entry.First.Scale(study.GlucoseUnit))}")
            .ToList();
        return "the nominal patient" + (differing.Count > 0 ? $", but with {List(differing)}" : "");
    }
}
