using Gstc.Model;
using Gstc.Properties;

namespace Gstc.Evidence;

/// <summary>How far one assumption can grow. Between <see cref="Certified"/> and <see cref="Refuted"/> the verdict is unknown.</summary>
public sealed class Margin
{
    private int? certified, refuted;

    internal Margin(Ladder ladder) => Ladder = ladder;

    /// <summary>Meals, sensor error or spread.</summary>
    public Assumption Assumption => Ladder.Assumption;

    /// <summary>The unit of the values: <c>g</c> or <c>mg/dL/min</c> for meals, <c>mg/dL</c> for sensor error, and <c>%</c> for the spread of the widest interval.</summary>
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

    internal Ladder Ladder { get; }

    /// <summary>Whether the study's own value was refuted, or its proof came to an end without success.</summary>
    internal bool FailsAsItStands { get => field || refuted <= Ladder.Own; set; }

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

    /// <summary>Meals, sensor error unless the study is continuous, and spread.</summary>
    public IReadOnlyList<Margin> Margins { get; }

    /// <summary>Whether the time-out ended the work. The values given still hold, but closer ones may exist.</summary>
    public bool TimedOut => Cutoff == Cutoff.Time;

    /// <summary>What the certified values do not cover, and whether memory ran out.</summary>
    public IReadOnlyList<string> Warnings =>
        [.. Advice.Warnings(Study, Margins.Select(margin => margin.CertifiedStudy), Cutoff)];

    internal Cutoff Cutoff { get; }

    /// <summary>Whether the study's own values were tried to the end, and not certified.</summary>
    internal bool FailsAsItStands => Margins.Any(margin => margin.FailsAsItStands);

    /// <summary>A row for each margin, under a heading.</summary>
    internal IEnumerable<string[]> Rows => Margins
        .Select(margin => new[] { margin.Assumption.Label(), Text(margin, margin.Current), Text(margin, margin.Certified), Text(margin, margin.Refuted) })
        .Prepend(["", "now", "certified up to", "refuted from"]);

    /// <summary>What a reader needs to know beside the figures.</summary>
    internal IEnumerable<string> Notes => new (bool Applies, string Note)[]
    {
        (true, "Each row changes one assumption and keeps the gains and the rest. Between its two values nothing was shown; a higher --effort may narrow the gap."),
        (Margins[^1].Current > 0, "Spread is that of the widest interval; the others keep their proportion to it."),
        (Margins[^1].Current == 0, "The study has one patient, so the spread is given to S_G, P2 and P3."),
        (Study.Device.RelativeSensorError > 0, "Sensor error is the absolute bound. The relative one stays, and counts wherever it is the larger."),
        (!Study.HasUpperLimit, "The range has no top, so a certified value says nothing of how high glucose goes."),
        (Study.IsContinuous, "A continuous loop reads glucose exactly, so it has no sensor error to grow."),
        (Cutoff != Cutoff.None, $"{Cutoff.Cause()} ended the work. The values shown hold, but closer ones may exist."),
    }.Where(entry => entry.Applies).Select(entry => entry.Note).Concat(FilterNotes);

    private IEnumerable<string> FilterNotes =>
        FailsAsItStands && Margins.All(margin => margin.Certified is null)
        && Advice.OfFilter(Study, double.PositiveInfinity) is { } filter
            ? [$"{filter.Obstacle} {filter.Suggestion}"]
            : [];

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
        });
        json.WriteStrings("warnings", Warnings);
        json.WriteBoolean("timed_out", TimedOut);
        json.WriteBoolean("out_of_memory", Cutoff == Cutoff.Memory);
    });

    private string Text(Margin margin, double? value) =>
        value is { } number ? Ladder.Text(number, margin.Unit, Study.GlucoseUnit)
        : margin.IsFinished ? "none"
        : "not reached";
}
