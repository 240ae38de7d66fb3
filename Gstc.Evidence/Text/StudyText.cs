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
        var p = study.Population;
        string[] strength = study.Evidence.Insulin is null || ofCohort || p.Padova is not null
            ? []
            : [$"{AuditText.Strength(study)} No log can confirm it. {AuditText.NoDoses}"];
        string[] shared =
            [Patients(study), .. strength, .. LagAndUptake(study, ofCohort), MealText.Covered(study, ofCohort)];
        return study.Estimator is BoundedEstimator bounded && ErrorRates(bounded, p, ofCohort) is var rates
            ? [
                .. shared,
                "The controller reads true glucose and acts continuously. Nothing follows for a device that samples.",
                $"Estimates are within {Number(bounded.ErrorX)} 1/min of X and {Number(bounded.ErrorI)} mU/L of I, and their errors change by at most "
                    + $"{rates.X} and {rates.I} a minute" + (ofCohort ? ", with those bounds as Δ_X and Δ_I and each patient's own largest P2, P3 and n." : "."),
                "A run starts inside the safe range and both funnels.",
            ]
            : study.Device.Guard ? [.. shared, .. Guarding(study, ofCohort), Readings(study), Pump(study), Start(study)]
            : [.. shared, Readings(study), Pump(study), $"{Start(study)} {Estimation(study, ofCohort)}"];
    }

    /// <summary>What moves in a patient of the UVA/Padova model.</summary>
    public static string Sensitivity(Population patients) => patients.SensitivitySpread == 0
        ? "A patient's parameters never change."
        : "Insulin's effects on uptake and on the liver may each move by up to "
            + $"{Percentage(patients.SensitivitySpread)}, at any time.";

    /// <summary>As it follows "the parameters of".</summary>
    public static string Name(PadovaSubject patient) =>
        patient == AverageAdult.Subject ? "simglucose's average adult" : InputException.Quote(patient.Name);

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

    private static string Patients(Study study)
    {
        var p = study.Population;
        var given = Parameter.WithVolume.Where(parameter => !parameter.IsOptional).Select(each => Given(each, study));
        return p.Padova is { } patient
            ? $"Patients follow the UVA/Padova model with the parameters of {Name(patient)}. {Sensitivity(p)}"
            : $"Patients follow the Bergman model with {List(given)}. " + (p.Varies == Variation.OverTime
                ? $"{Moving} may change at any time."
                : "A patient's parameters never change.");
    }

    private static string[] Guarding(Study study, bool ofCohort) =>
    [
        "Any controller may make the requests, and all insulin passes the guard. Simulations use "
            + (study.HasGains ? "GSTC with the study's gains." : "one that always asks for the pump's limit."),
        (ofCohort ? "Each patient has a guard of their own, built for them alone, which" : "The guard")
            + $" decides once every {Number(study.Device.SampleTime)} min. It knows its patient's parameters "
            + (study.Population.Padova is null ? "to within their intervals."
                : study.Population.SensitivitySpread > 0 ? "to within that spread, and otherwise exactly."
                : "exactly."),
    ];

    private static string Readings(Study study)
    {
        var device = study.Device;
        var every = $"every {Number(device.SampleTime)} min";
        var arrives = !device.MayMissReadings ? $"A reading arrives {every}"
            : device.Guard ? "Any reading may be missing, for any time. The others arrive on time"
            : "Any reading may be missing, for any time, and GSTC then asks for no insulin action. "
                + $"The others arrive {every}";
        var error = SensorError(study);
        var lag = study.Population.Padova is not null ? "glucose under the skin, which lags as the model says"
            : device.SensorLag > 0
                ? "glucose under the skin, which follows true glucose "
                    + $"with a time constant of {Number(device.SensorLag)} min"
            : null;
        return (error, lag) switch
        {
            (null, null) => $"{arrives}, without error.",
            (_, null) => $"{arrives}, within {error} of true glucose.",
            (null, _) => $"{arrives}, and {(device.MayMissReadings ? "are" : "is")} exactly the {lag}.",
            _ => $"{arrives}, within {error} of the {lag}.",
        };
    }

    private static string Pump(Study study)
    {
        var device = study.Device;
        var delivers = (device.PumpError == 0, device.Guard) switch
        {
            (true, false) => "The pump delivers exactly what is commanded.",
            (false, false) => $"The pump delivers within {Rate(device.PumpError)} of what is commanded.",
            (true, true) => "The pump delivers no more than the guard passes, and nothing while it is off.",
            (false, true) => $"The pump delivers at most {Rate(device.PumpError)} more than the guard passes, "
                + "and up to that much while it is off.",
        };
        return device.DoseStep == 0
            ? delivers
            : $"Each dose is rounded down to whole steps of {Number(device.DoseStep)} U, and the "
                + $"{(device.Guard ? "guard" : "estimator")} knows the rounded dose. {delivers}";
    }

    private static string Start(Study study) =>
        study.Population.Padova is null ? "A run starts at rest." : "A run starts in the patient's initial state.";

    public static string Estimation(Study study, bool ofCohort)
    {
        var estimator = study.Estimator is EkfEstimator ? "Kalman filter" : "observer";
        if (study.Population.Padova is null)
        {
            return $"The {estimator} assumes {Model(study)}{(study.HasLags ? ", and knows of no lag" : "")}.";
        }

        var values = Parameter.Required.Zip(study.AssumedModel.Values)
            .Select(entry =>
                $"{entry.First.Key} = {Number(entry.Second!.Value / entry.First.Scale(study.GlucoseUnit))}")
            .Append($"v = {Number(study.Population.V)}");
        return $"The {estimator} assumes a Bergman model without lags, which is not the patient's" + (ofCohort
            ? ". Unless [estimator] gives them, its G_b and V are fitted to each patient's glucose and basal rate."
            : $", with {List(values)}.");
    }

    private static IEnumerable<string> LagAndUptake(Study study, bool ofCohort)
    {
        var patients = study.Population;
        var unlessOwn = ofCohort && patients.Padova is null ? ", unless a row gives its own" : "";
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
