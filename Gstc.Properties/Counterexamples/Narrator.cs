using System.Globalization;
using Gstc.Model;
using static System.FormattableString;

namespace Gstc.Properties;

/// <summary>Puts a scenario and its outcome into words, in the study's glucose unit.</summary>
internal sealed class Narrator(Study study)
{
    private const int MostPieces = 8;

    private readonly PatientBox box = new(study.Population);
    private readonly Limits limits = new(study);
    private readonly string unit = study.GlucoseUnit.Symbol();
    private readonly double scale = study.GlucoseUnit.FromMgPerDl(1);

    public IEnumerable<string> Tell(Scenario scenario)
    {
        var differences = Differences(box.Nominal, scenario.Patient);
        yield return (study.Population.Padova?.Name, differences) switch
        {
            (null, "") => "The patient is the nominal one.",
            (null, _) => $"The patient is nominal but for {differences}.",
            ({ } name, "") => $"The patient is UVA/Padova's {InputException.Quote(name)}.",
            ({ } name, _) => $"The patient is UVA/Padova's {InputException.Quote(name)}, with {differences}.",
        };
        if (scenario.Start is var (g, x, i))
        {
            yield return $"The run starts at {Number(g * scale)} {unit}, X = {Number(x)} /min and I = {Number(i)} mU/L.";
        }

        if (scenario.Changes.Count > 0)
        {
            var earlier = scenario.Changes.Select(change => change.Patient).Prepend(scenario.Patient);
            var changes = scenario.Changes.Zip(earlier).Where(pair => pair.First.Patient != pair.Second);
            yield return Sentence("The patient changes", changes.Select(pair => $"at minute {Minute(pair.First.Minute)} to {Differences(pair.Second, pair.First.Patient)}"));
        }

        if (scenario.Meals.Count > 0)
        {
            yield return Sentence("The patient eats", scenario.Meals.Select(Portion));
        }

        var (source, raise) = study.Device.Guard ? ("Food", "raises")
            : study.Meals.Spacing is null ? ("Meals", "raise")
            : ("Grazing", "raises");
        var rises = scenario.Disturbance.Knots.Any(knot => knot.Value > 0);
        var falls = scenario.Disturbance.Knots.Any(knot => knot.Value < 0);
        var cause = !falls ? $"{source} {raise}" : rises ? $"{source} and uptake change" : "Uptake changes";
        var hasAbsoluteError = scenario.SensorError.Knots.Any(knot => knot.Value != 0);
        (string Subject, Signal Signal, Func<double, string> Level)[] inputs =
        [
            ("The meals", scenario.MealsHeldBack, value => value == 1 ? "pause" : $"give {Number(100 * (1 - value))}% of their rate"),
            ($"{cause} glucose by", scenario.Disturbance, value => $"{(falls ? Signed(value * scale) : Number(value * scale))} {unit}/min"),
            ("The sensor is off by", scenario.SensorError, value => $"{Signed(value * scale)} {unit}"),
            (hasAbsoluteError ? "Where that is more, it is off by" : "The sensor is off by", scenario.RelativeSensorError, value => $"{Signed(100 * value)}%"),
            ("The pump is off by", scenario.PumpError, value => $"{Signed(value)} mU/min"),
            ("Readings are", scenario.Outages, value => value > 0 ? "missing" : "there"),
            ("X differs from its estimate by", scenario.ActionEstimateError, value => $"{Signed(value)} /min"),
            ("I differs from its estimate by", scenario.InsulinEstimateError, value => $"{Signed(value)} mU/L"),
        ];
        foreach (var (subject, signal, level) in inputs.Where(input => input.Signal.Knots.Any(knot => knot.Value != 0)))
        {
            yield return Sentence(subject, Pieces(signal, level));
        }

        if (study.Device.Guard)
        {
            yield return Requests(scenario.Requests);
        }

        if (scenario.Meals.Count == 0 && !rises)
        {
            yield return "The patient eats nothing.";
        }
    }

    public string Outcome(Limit limit, double minute, double value, bool breaks)
    {
        var at = $"at minute {Minute(minute)}";
        switch (limit)
        {
            case Limit.GlucoseHigh when !study.HasUpperLimit:
                return $"Glucose {(minute == 0 ? "is" : "rises to")} {Number(value * scale)} {unit} {at}, and the study sets no upper limit.";
            case Limit.GlucoseLow or Limit.GlucoseHigh:
                var high = limit == Limit.GlucoseHigh;
                var end = limits.Glucose.End(high) * scale;
                var relation = !breaks ? "against" : high ? "above" : "below";
                return $"Glucose {(minute == 0 ? "is" : high ? "rises to" : "falls to")} {Apart(value * scale, end)} {unit} {at}, {relation} the limit of {Number(end)}.";
            case Limit.Pump when !double.IsFinite(value):
                return $"The controller commands a rate that is no finite number {at}.";
            case Limit.Pump:
                var rate = Apart(value, value < 0 ? 0 : limits.PumpMax);
                return $"The controller commands {rate} mU/min {at}, {(breaks ? "outside" : "against")} the pump's range of 0 to {Number(limits.PumpMax)}.";
            default:
                var name = limit == Limit.ActionFunnel ? "X" : "I";
                return $"e_{name} reaches {Apart(value, Math.CopySign(1, value))} {at}, {(breaks ? "outside" : "against")} the {name} funnel of -1 to 1.";
        }
    }

    /// <summary>The figures of <see cref="Outcome"/> alone, short enough for a plot.</summary>
    public string Reading(Limit limit, double minute, double value)
    {
        var reading = limit switch
        {
            Limit.GlucoseLow or Limit.GlucoseHigh => $"{Apart(value * scale, limits.Glucose.End(limit == Limit.GlucoseHigh) * scale)} {unit}",
            Limit.Pump when !double.IsFinite(value) => "no finite rate",
            Limit.Pump => $"{Apart(value, value < 0 ? 0 : limits.PumpMax)} mU/min",
            _ => $"e_{(limit == Limit.ActionFunnel ? "X" : "I")} = {Apart(value, Math.CopySign(1, value))}",
        };
        return $"{reading} at minute {Minute(minute)}";
    }

    public string Range(Extremes glucose) =>
        $"Glucose lies between {Number(glucose.Min * scale)} {unit} at minute {Minute(glucose.MinMinute)} and {Number(glucose.Max * scale)} at minute {Minute(glucose.MaxMinute)}.";

    private static string Number(double value) => value.ToString("g4", CultureInfo.InvariantCulture);

    private static string Signed(double value) => (value > 0 ? "+" : "") + Number(value);

    private static string Minute(double minute) => Invariant($"{minute:0.##}");

    private static string Portion(Meal meal)
    {
        string?[] course = [meal.PeakTime is { } peak ? $"peaking after {Number(peak)} min" : null, meal.StopsAt is { } stop ? $"cut off at minute {Minute(stop)}" : null];
        var remark = string.Join(", ", course.OfType<string>());
        return $"{Number(meal.Carbs)} g at minute {Minute(meal.At)}{(remark.Length > 0 ? $" ({remark})" : "")}";
    }

    /// <summary>With enough digits to differ from the limit.</summary>
    private static string Apart(double value, double limit) => Enumerable.Range(4, 6)
        .Select(digits => Invariant($"g{digits}"))
        .Where(format => value.ToString(format, CultureInfo.InvariantCulture) != limit.ToString(format, CultureInfo.InvariantCulture))
        .Select(format => value.ToString(format, CultureInfo.InvariantCulture))
        .FirstOrDefault(Number(value));

    private static string Sentence(string subject, IEnumerable<string> pieces)
    {
        var all = pieces.ToList();
        return $"{subject} {string.Join(", then ", all.Take(MostPieces))}{(all.Count > MostPieces ? Invariant($", and so on ({all.Count - MostPieces} more)") : "")}.";
    }

    private static IEnumerable<string> Pieces(Signal signal, Func<double, string> level)
    {
        var knots = signal.Knots;
        for (var k = 0; k < knots.Count; k++)
        {
            var (minute, value) = knots[k];
            if (knots.Count == 1 && (signal.IsLinear || minute <= 0))
            {
                yield return $"{level(value)} throughout";
            }
            else if (signal.IsLinear)
            {
                yield return $"{(k > 0 ? "moving to " : "")}{level(value)} at minute {Minute(minute)}";
            }
            else if (value != 0)
            {
                yield return $"{level(value)} from minute {Minute(minute)} {(k + 1 < knots.Count ? $"to {Minute(knots[k + 1].Minute)}" : "on")}";
            }
        }
    }

    private static string Requests(Signal requests) =>
        requests.Knots.Count == 0 ? "The controller makes its own requests of the guard."
        : requests.Knots.All(knot => knot.Value == 0) ? "The guard is asked for no insulin."
        : Sentence("The guard is asked for", Pieces(requests, value => $"{Number(value)} mU/min"));

    private string Differences(Patient from, Patient to) => string.Join(", ", Enumerable.Range(0, PatientBox.Axes)
        .Where(axis => box.ValueOf(from, axis) != box.ValueOf(to, axis))
        .Select(axis =>
        {
            var (symbol, value) = (box.NameOf(axis), box.ValueOf(to, axis));
            var end = value == box[axis].Low ? " (lowest)" : value == box[axis].High ? " (highest)" : "";
            return box.HasShifts ? $"{symbol} at {Number(100 * (1 + value))}%{end}"
                : axis == PatientBox.LagAxis ? $"insulin lag = {Number(value)} min{end}"
                : $"{symbol} = {(symbol == "G_b" ? $"{Number(value * scale)} {unit}" : Number(value))}{end}";
        }));
}
