using Gstc.Model;
using Gstc.Properties;
using Gstc.Verify;
using static System.FormattableString;

namespace Gstc.Evidence;

/// <summary>How far one assumption can grow. Between <see cref="Certified"/> and <see cref="Refuted"/> the verdict is unknown.</summary>
public sealed class Margin
{
    private int? certified, refuted;

    internal Margin(Ladder ladder) => Ladder = ladder;

    /// <summary>Meals, sensor error or spread; behind a guard also uptake or pump error.</summary>
    public Assumption Assumption => Ladder.Assumption;

    /// <summary>
    /// The unit of the values: <c>g</c> or <c>mg/dL/min</c> for meals, <c>mg/dL</c> for sensor error, <c>%</c> for the
    /// spread of the widest interval, <c>mg/dL/min</c> for uptake and <c>mU/min</c> for pump error.
    /// </summary>
    public string Unit => Ladder.Unit;

    /// <summary>The study's own value.</summary>
    public double Current => Ladder.Value(Ladder.Own);

    /// <summary>The largest value whose proof was accepted, or null.</summary>
    public double? Certified => certified is { } rung ? Ladder.Value(rung) : null;

    /// <summary>The study at that value.</summary>
    public Study? CertifiedStudy => certified is { } rung ? Ladder[rung] : null;

    /// <summary>The smallest value with a confirmed counterexample, or null.</summary>
    public double? Refuted => refuted is { } rung ? Ladder.Value(rung) : null;

    /// <summary>That counterexample, which holds the study at that value.</summary>
    public Counterexample? Counterexample { get; private set; }

    /// <summary>
    /// Behind a guard, the simulated per cent of time in range at the certified value; else null. It proves nothing.
    /// </summary>
    public double? TimeInRange => Days?.Guarded.TimeInRange;

    internal Ladder Ladder { get; }

    /// <summary>Ordinary days behind the guard at the certified value.</summary>
    internal GuardedDays? Days { get; set; }

    /// <summary>Whether the study's own value was refuted, or its proof came to an end without success.</summary>
    internal bool FailsAsItStands { get => field || refuted <= Ladder.Own; set; }

    /// <summary>Whether the largest value on the ladder was certified.</summary>
    internal bool IsAtTop => certified == Ladder.Top;

    /// <summary>Whether both values are as close as the effort allows.</summary>
    internal bool IsFinished { get; set; }

    internal void Certify(int rung) => certified = rung;

    internal void Refute(int rung, Counterexample found) => (refuted, Counterexample) = (rung, found);
}

/// <summary>The margins of one study.</summary>
public sealed class MarginReport
{
    internal MarginReport(Study study, IReadOnlyList<Margin> margins, Cutoff cutoff) =>
        (Study, Margins, Cutoff) = (study, margins, cutoff);

    /// <summary>The study.</summary>
    public Study Study { get; }

    /// <summary>
    /// Meals, sensor error unless the study is continuous, and spread. Behind a guard: sensor error, spread, uptake and
    /// pump error.
    /// </summary>
    public IReadOnlyList<Margin> Margins { get; }

    /// <summary>Whether the time-out ended the work. The values given still hold, but closer ones may exist.</summary>
    public bool TimedOut => Cutoff == Cutoff.Time;

    /// <summary>What the certified values do not cover, and whether memory ran out.</summary>
    public IReadOnlyList<string> Warnings =>
        [.. Advice.Warnings(Study, Margins.Select(margin => margin.CertifiedStudy), Cutoff)];

    internal Cutoff Cutoff { get; }

    /// <summary>Ordinary days of a guarded study as it stands.</summary>
    internal GuardedDays? Days { get; init; }

    /// <summary>The conditions of a guarded study as it stands.</summary>
    internal ConditionReport? Conditions { get; init; }

    /// <summary>Whether the study's own values were tried to the end, and not certified.</summary>
    internal bool FailsAsItStands => Margins.Any(margin => margin.FailsAsItStands);

    /// <summary>A row for each margin, under a heading.</summary>
    internal IEnumerable<string[]> Rows => Margins
        .Select(margin => new[] { margin.Assumption.Label(), Text(margin, margin.Current), Text(margin, margin.Certified), Text(margin, margin.Refuted) })
        .Prepend(["", "now", "certified up to", "refuted from"]);

    /// <summary>Time in range as the study stands and at each certified value, wherever it was simulated.</summary>
    internal IEnumerable<string[]> DayRows =>
        from row in Margins
            .Select(margin => (Name: $"{margin.Assumption.Label()} {Text(margin, margin.Certified)}", margin.Days))
            .Prepend((Name: "now", Days))
        where row.Days is not null
        let times = new[] { row.Days.Guarded.TimeInRange, row.Days.Basal.TimeInRange }
        select times.Select(time => Invariant($"{time:F1}%")).Prepend(row.Name).ToArray();

    /// <summary>What a reader needs to know beside the figures.</summary>
    internal IEnumerable<string> Notes => new (bool Applies, string Note)[]
    {
        (!IsGuarded, "Each row changes one assumption and keeps the gains and the rest. "
            + "Between its two values nothing was shown; a higher --effort may narrow the gap."),
        (IsGuarded, "Each row changes one assumption, and tells the guard of it. "
            + "The guard as it stands is not proved for any larger value."),
        (IsGuarded, "Meals have no row: the guard's proof holds for any eating, and for any controller."),
        (IsGuarded, "A guard stays safe by giving less insulin, so a certified value can be useless."),
        (IsGuarded && AtTop.Any(), $"Nothing larger was tried for {Wording.List(AtTop)}."),
        (Study.Population.Padova is not null, "Spread is population.sensitivity_spread."),
        (BergmanSpread > 0, "Spread is that of the widest interval; the others keep their proportion to it."),
        (BergmanSpread == 0, "The study has one patient, so the spread is given to S_G, P2 and P3."),
        (Study.Device.RelativeSensorError > 0, "Sensor error is the absolute bound. The relative one stays, and counts wherever it is the larger."),
        (!Study.HasUpperLimit, "The range has no top, so a certified value says nothing of how high glucose goes."),
        (Study.IsContinuous, "A continuous loop reads glucose exactly, so it has no sensor error to grow."),
        (Cutoff != Cutoff.None, $"{Cutoff.Cause()} ended the work. The values shown hold, but closer ones may exist."),
    }.Where(entry => entry.Applies).Select(entry => entry.Note)
        .Concat(Fault is var (cause, remedy) ? [$"{cause} {remedy}"] : []);

    private bool IsGuarded => Study.Device.Guard;

    private IEnumerable<string> AtTop =>
        Margins.Where(margin => margin.IsAtTop).Select(margin => margin.Assumption.Label());

    private double? BergmanSpread =>
        Study.Population.Padova is null ? Margins.First(each => each.Assumption == Assumption.Spread).Current : null;

    /// <summary>Why the study fails as it stands, where the table cannot show it.</summary>
    private (string Obstacle, string Suggestion)? Fault => !FailsAsItStands ? null
        : IsGuarded && Study.Required.Contains(Claim.Funnels) ? GuardAdvice.OfFunnels
        : IsGuarded ? GuardAdvice.WhyNoneHolds(Study, Conditions)
        : Margins.All(margin => margin.Certified is null) ? Advice.OfFilter(Study, double.PositiveInfinity)
        : null;

    /// <summary>What <c>gstc margins --json</c> prints.</summary>
    public string ToJson() => ResultJson.Document(json =>
    {
        json.WriteNumber("format", 1);
        json.WriteObjects("margins", Margins, margin =>
        {
            json.WriteString("assumption", margin.Assumption.Id());
            json.WriteString("unit", margin.Unit);
            json.WriteNumber("current", margin.Current);
            json.WriteNumberOrNull("certified", margin.Certified);
            json.WriteNumberOrNull("refuted", margin.Refuted);
            json.WriteString("violation", margin.Counterexample?.Summary);
            WriteDays(margin.Days);
        });
        WriteDays(Days);
        json.WriteStrings("warnings", Warnings);
        json.WriteBoolean("timed_out", TimedOut);
        json.WriteBoolean("out_of_memory", Cutoff == Cutoff.Memory);

        void WriteDays(GuardedDays? days)
        {
            json.WriteNumberOrNull("time_in_range", days?.Guarded.TimeInRange);
            json.WriteNumberOrNull("basal_time_in_range", days?.Basal.TimeInRange);
        }
    });

    private string Text(Margin margin, double? value) =>
        value is { } number ? Ladder.Text(number, margin.Unit, Study.GlucoseUnit)
        : margin.IsFinished ? "none"
        : "not reached";
}
