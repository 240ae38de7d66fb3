using Gstc.Model;
using Gstc.Properties;

namespace Gstc.Evidence.Report;

/// <summary>The counterexamples and the worst trajectories, each told in words and drawn.</summary>
internal sealed class RunsSection
{
    /// <summary>Of a cohort's refuted patients, this many are shown for each limit.</summary>
    private const int MostShown = 2;

    private readonly CancellationToken cancellation;

    public RunsSection(IResult result, Exhibit? exhibit, FileIndex files, CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        if (result is CohortCertification cohort)
        {
            var worst = cohort.WorstFirst
                .Where(patient => patient.Counterexample is not null)
                .DistinctBy(patient => patient.Counterexample!.Summary)
                .GroupBy(patient => patient.Counterexample!.Limit)
                .SelectMany(limit => limit.Take(MostShown));
            Counterexamples = [.. worst.Select(patient => Tell(patient.Counterexample!, true, patient.Id, cohort.EvidenceOf(patient)!, draw: true))];
        }
        else
        {
            Counterexamples = Of((Certification)result, aside: false);
            Aside = Of((Certification)result, aside: true);
        }

        if (exhibit is { Lowest: { } lowest, Highest: { } highest, Study: var study })
        {
            var plot = RunPlots.Of(study, lowest, highest);
            Worst = new(Tell(study, lowest.Witness), Tell(study, highest.Witness), plot);
        }

        Refutation[] Of(Certification population, bool aside) =>
        [
            .. from claim in population.Claims
               where claim.Counterexample is not null && claim.IsAside == aside
               orderby !claim.Required
               select Tell(claim.Counterexample!, claim.Required, null, files.CounterexampleTo(claim.Claim, population).Single().Name, draw: !aside),
        ];
    }

    /// <summary>Those to required claims first.</summary>
    public IReadOnlyList<Refutation> Counterexamples { get; }

    /// <summary>Those that bear on nothing. They are not drawn.</summary>
    public IReadOnlyList<Refutation> Aside { get; } = [];

    /// <summary>Null if the search did not finish.</summary>
    public WorstRuns? Worst { get; }

    private Refutation Tell(Counterexample found, bool required, string? patient, string file, bool draw) =>
        new(found.Claim.Id(), required, patient, found.Story, file, draw ? RunPlots.Of(found, cancellation) : null);

    /// <summary>A witness is not shrunk, and its whole story would fill a page. This tells of its patient and its start.</summary>
    private static string Tell(Study study, Witness witness)
    {
        var (unit, scenario) = (study.GlucoseUnit, witness.Scenario);
        var outset = new Narrator(study).Tell(scenario).Take(scenario.Start is null ? 1 : 2);
        return FormattableString.Invariant($"Glucose reaches {unit.FromMgPerDl(witness.Glucose):0.00} {unit.Symbol()} at minute {witness.Minute:0.#}. ")
            + string.Join(' ', outset)
            + (scenario.Changes.Count > 0 ? " The parameters change during the run, within their intervals." : "");
    }

    internal sealed record Refutation(string Claim, bool Required, string? Patient, IReadOnlyList<string> Story, string File, string? Plot);

    internal sealed record WorstRuns(string Lowest, string Highest, string? Plot);
}
