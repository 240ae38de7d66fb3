using Gstc.Model;
using static System.FormattableString;

namespace Gstc.Trials;

/// <summary>
/// A guarded study from a person's doses, by rules of thumb, with the uptake that their log needs. It explains nothing
/// of the log, and only bounds how fast glucose falls. The same doses and readings give the same text in any format.
/// </summary>
internal sealed class DoseStudy
{
    /// <summary>The per cent of its own log that may contradict it. A real sensor passes any bound at times.</summary>
    public const double Allowance = 0.5;

    /// <summary>
    /// Food raises the readings, and a guard counts on glucose coming back to G_b by itself. With no cap, somebody
    /// who snacks without a bolus would get a certified guard that allows severe lows.
    /// </summary>
    public const double HighestRest = 140;

    private const string IsfOption = "--isf";

    /// <summary>The lags of insulin in minutes, and its volume in L, on which only the scale of I depends.</summary>
    private const int Clearance = 55, Decay = 40, Absorption = 15, Volume = 100;

    private readonly InsulinRecord strength;

    /// <summary>Without an <paramref name="isf"/>, in mg/dL for one unit, the rule gives one.</summary>
    /// <exception cref="InputException">The log is too short, or the study would be beyond belief.</exception>
    public DoseStudy(IReadOnlyList<LogRow> rows, GlucoseUnit unit, double? isf, CancellationToken cancellation)
    {
        Doses = LoggedDoses.Of(rows);
        double[] readings = [.. rows.Select(row => row.Glucose).OfType<double>().Order()];
        InputException.Unless(
            Doses.Days >= 1, "LOG", "it has less than a day of known insulin", "Give a week or more.");
        InputException.Unless(
            Doses is { Daily: >= 1 and <= 500, Basal: >= 0.1 },
            "LOG",
            Invariant($"{Doses.Daily:G3} U a day, of which {Doses.Basal * 1.44:G3} U is basal, is no pump therapy"),
            "Check the units of its doses, and that it has the basal insulin.");
        ByRule = InsulinRecord.Rule / Doses.Daily;
        InputException.Unless(
            !(isf < ByRule / 8),
            IsfOption,
            Invariant($"{isf} mg/dL is far below the {ByRule:F0} that these doses suggest, and would allow overdoses"),
            "If it is in mmol/L, multiply it by 18.");
        strength = new(isf ?? Round(ByRule), Round(Doses.Daily), IsGiven: isf is not null);
        LowerReadings = Math.Round(readings[readings.Length * 3 / 10]);

        var bare = new LogAudit(Study.Parse(Write(unit, 0)), rows, Allowance, cancellation);
        Text = Write(unit, bare.Uptake ?? throw new InputException(
            "LOG",
            "its glucose falls faster than any uptake allows",
            "Look for insulin that the log lacks, such as injections, and check its units."));
        Audit = new(Study.Parse(Text), rows, Allowance, cancellation);
    }

    public LoggedDoses Doses { get; }

    /// <summary>The fall for one unit that the rule gives, mg/dL.</summary>
    public double ByRule { get; }

    /// <summary>Their 30th percentile, mg/dL.</summary>
    public double LowerReadings { get; }

    public string Text { get; }

    /// <summary>Of the study on the log that it came from.</summary>
    public LogAudit Audit { get; }

    private static double Round(double value) => Math.Round(value, value < 10 ? 2 : 1);

    private string Write(GlucoseUnit unit, double uptake)
    {
        var isf = strength.Isf.ToDouble();
        var p3 = isf / InsulinRecord.PerUnitOfAction * Volume / (Clearance * Decay);
        var (basal, resting) = (Round(Doses.Basal), Level(Math.Min(LowerReadings, HighestRest), Quantity.BasalGlucose));
        var source = strength.IsGiven
            ? Invariant($"came from {IsfOption}: one unit lowers glucose by {isf} mg/dL.")
            : Invariant($"came from a rule of thumb: 1800 / {strength.Daily} U a day\n# = {isf} mg/dL for one unit.");
        return Invariant($$"""
            # A study that gstc init made from {{Doses.Days:F0}} days of one person's doses.
            # Research software, not for therapy. Nothing here is for choosing a person's
            # doses.
            #
            # The strength of insulin {{source}}
            # The log cannot confirm that, since meals hide what their boluses do. If
            # insulin is stronger, this study may pass every audit and be certified, and
            # its guard may still allow a severe low. So it may if g_b or i_b is too high.
            # Food raises the readings, so g_b was not taken above {{HighestRest}} mg/dL.
            format = 1
            name = "From the doses of a log, behind the guard"
            glucose_unit = "{{unit.Symbol()}}"

            [safety]
            glucose = [{{Level(80, Quantity.SafeLow)}}, inf]   # above 70 mg/dL, as real sensors pass their bound

            # Only p3, g_b, i_b, v_g and uptake come from the person. The rest are usual.
            [population]
            s_g = { nominal = 0.008, spread = 0.2 }   # glucose effectiveness, 1/min
            p2 = { nominal = "1/{{Decay}}", spread = 0.2 }   # decay of insulin action, 1/min
            p3 = { nominal = {{p3:0.###e0}}, spread = 0.2 }   # the strength of insulin
            n = "1/{{Clearance}}"   # insulin clearance, 1/min
            insulin_lag = {{Absorption}}   # minutes
            g_b = { nominal = {{resting}}, spread = 0.1 }   # the readings' 30th percentile
            i_b = { nominal = {{Round(basal * Clearance / Volume)}}, spread = 0.2 }   # rests on {{basal * 0.06:G3}} U/h
            v = {{Volume}}   # L; it only scales p3 and i_b
            v_g = "{{GlucoseVolume():F0}} dL"   # a unit covers 500 / daily grams
            uptake = {{Level(uptake, Quantity.Uptake)}}   # a further fall a minute, for 99.5% of the readings

            # The guard holds for any eating. These meals only feed simulations.
            [meals]
            max_carbs = 60
            spacing = 240

            # Put in your own sample_time, pump_max and dose_step.
            [device]
            guard = true
            sample_time = 5   # minutes between readings
            sensor_lag = 10   # minutes
            sensor_error = {{Level(25, Quantity.GlucoseError)}}   # the most that a reading is wrong
            pump_max = {{Math.Max(144, Math.Ceiling(4 * basal))}}   # mU/min

            # For the report: where the strength of insulin came from.
            {{StudyWriter.Table(InsulinTable.Header, InsulinTable.Entries(strength))}}
            """);

        string Level(double glucose, Quantity quantity) => quantity.WriteShort(glucose, unit);
    }

    /// <summary>In dL, so that a gram raises glucose by as much as its insulin lowers it.</summary>
    private double GlucoseVolume() => Math.Clamp(
        1000 * MealBound.UsualBioavailability.ToDouble() * 500 / (strength.Isf * strength.Daily).ToDouble(), 30, 2000);
}
