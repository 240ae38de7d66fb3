using Gstc.Model;
using Gstc.Properties;

namespace Gstc.Evidence;

/// <summary>A run that came near to a limit for some patients, to be tried on others.</summary>
internal sealed record WorstRun(Scenario Scenario, Limit Limit, Study Donor)
{
    private PatientBox Patients { get; } = new(Donor.Population);

    /// <summary>The worst runs of a search of <paramref name="study"/>, for the claims that it requires.</summary>
    public static WorstRun[] From(Study study, SearchResult search)
    {
        // Another patient reaches the extreme a little later or sooner.
        const double Grace = 60;
        WorstRun[] glucose = study.Required.Contains(Claim.Glucose) ? [Of(search.Lowest, Limit.GlucoseLow), Of(search.Highest, Limit.GlucoseHigh)] : [];
        return [.. glucose.Where(run => study.HasUpperLimit || run.Limit == Limit.GlucoseLow), .. search.Counterexamples.Where(found => found.Claim != Claim.Glucose).Select(found => new WorstRun(found.Scenario, found.Limit, study))];

        WorstRun Of(Witness witness, Limit limit) => new(ScenarioEdits.Until(witness.Scenario, Math.Min(witness.Scenario.Duration, Math.Ceiling(witness.Minute) + Grace)), limit, study);
    }

    /// <summary>The same meals and errors, with each parameter and the disturbance as far along their ranges in <paramref name="loop"/> as they were along their own.</summary>
    public Scenario On(ClosedLoop loop)
    {
        var others = loop.Assumptions.Patients;
        var rise = Ratio(loop.Study.Meals.MaxRate, Donor.Meals.MaxRate);
        var fall = Ratio(loop.Study.Population.Uptake, Donor.Population.Uptake);
        var knots = Scenario.Disturbance.Knots.Select(knot => knot with { Value = knot.Value * (knot.Value < 0 ? fall : rise) });
        return Scenario with
        {
            Disturbance = rise == 1 && fall == 1 ? Scenario.Disturbance : ScenarioEdits.WithKnots(Scenario.Disturbance, knots),
            Patient = Move(Scenario.Patient),
            Changes = others.Movable == 0 ? [] : [.. Scenario.Changes.Select(change => change with { Patient = Move(change.Patient) })],
        };

        // Meal bounds are rounded, so a scaled run keeps a little inside them.
        static double Ratio(Exact own, Exact donors) => own == donors || donors == 0 ? 1 : 0.999 * (own / donors).ToDouble();

        Patient Move(Patient patient) =>
            others.From(axis => others[axis].At(Patients[axis].Width > 0 ? (patient[axis] - Patients[axis].Low) / Patients[axis].Width : 0.5));
    }
}

/// <summary>One patient of a cohort, and the worst that has been seen of them.</summary>
internal sealed class PatientAtRisk(Cohort cohort, int row)
{
    public int Row => row;

    public PatientBox Box => Loop.Assumptions.Patients;

    public ClosedLoop Loop => field ??=
        cohort.Study.IsBergmanLaw ? cohort.Study.OnPatients(cohort[row]) : cohort.Covering([row]);

    /// <summary>How far beyond a limit their worst run went, as a fraction of it; negative inside, and null before any run.</summary>
    public double? Excess { get; private set; }

    /// <summary>The glucose range of their runs.</summary>
    public ValueRange? Witnessed { get; private set; }

    /// <summary>Whether they have had a search of their own.</summary>
    public bool WasSearched { get; set; }

    /// <summary>A confirmed run of their own that breaks a required claim.</summary>
    public Counterexample? Counterexample { get; set; }

    public GuardedDays? Days { get; set; }

    public void Try(IEnumerable<WorstRun> worstRuns, CancellationToken cancellation)
    {
        foreach (var worst in worstRuns.TakeWhile(_ => Counterexample is null))
        {
            if (worst.On(Loop) is var scenario && Loop.Assumptions.Breach(scenario) is not null)
            {
                continue;
            }

            var run = Loop.Run(scenario, 1, cancellation);
            var seen = Loop.Limits.Measure(worst.Limit, run);
            Excess = Math.Max(Excess ?? double.NegativeInfinity, seen.Excess);
            Witnessed = new(Math.Min(Witnessed?.Low ?? run.Glucose.Min, run.Glucose.Min), Math.Max(Witnessed?.High ?? run.Glucose.Max, run.Glucose.Max));
            Counterexample = seen.Breaks ? Counterexample.Confirm(Loop, Shortened(scenario, run, worst.Limit, seen), worst.Limit, shrink: false, cancellation) : null;
        }
    }

    /// <summary>A run that creeps up on its extreme for days shows nearly as much in its first hours, and is quicker to confirm.</summary>
    private Scenario Shortened(Scenario scenario, Trajectory run, Limit limit, Approach seen) =>
        Limits.ClaimOf(limit) == Claim.Glucose && run.Rows.TakeWhile(at => Loop.Limits.Excess(limit, at.State.Glucose) < 0.95 * seen.Excess).Count() is var minute && minute < seen.Minute
            ? ScenarioEdits.Until(scenario, minute)
            : scenario;
}
