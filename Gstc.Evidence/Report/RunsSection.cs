using Gstc.Model;
using Gstc.Properties;

namespace Gstc.Evidence.Report;

/// <summary>The counterexamples and the worst trajectories, each told in words and drawn.</summary>
internal sealed class RunsSection
{
    public RunsSection(Certification result, FileIndex files)
    {
        var study = result.Study;
        Counterexamples =
        [
            .. result.Claims.Where(claim => claim.Counterexample is not null).OrderBy(claim => !claim.Required).Select(claim => new Refutation(
                claim.Claim.Id(),
                claim.Required,
                claim.Counterexample!.Story,
                files.CounterexampleTo(claim.Claim, result).Single().Name,
                claim.Required ? RunPlots.Of(claim.Counterexample) : null)),
        ];
        if (result is { Lowest: { } lowest, Highest: { } highest })
        {
            Worst = new(Tell(study, lowest), Tell(study, highest), RunPlots.Of(study, lowest, highest));
        }
    }

    /// <summary>Those to required claims first. Only they are drawn.</summary>
    public IReadOnlyList<Refutation> Counterexamples { get; }

    /// <summary>Null if the search did not finish.</summary>
    public WorstRuns? Worst { get; }

    /// <summary>A witness is not shrunk, and its whole story would fill a page. This tells of its patient and its start.</summary>
    private static string Tell(Study study, Witness witness)
    {
        var (unit, scenario) = (study.GlucoseUnit, witness.Scenario);
        var outset = new Narrator(study).Tell(scenario).Take(scenario.Start is null ? 1 : 2);
        return FormattableString.Invariant($"Glucose reaches {unit.FromMgPerDl(witness.Glucose):0.00} {unit.Symbol()} at minute {witness.Minute:0.#}. ")
            + string.Join(' ', outset)
            + (scenario.Changes.Count > 0 ? " The parameters change during the run, within their intervals." : "");
    }

    internal sealed record Refutation(string Claim, bool Required, IReadOnlyList<string> Story, string File, string? Plot);

    internal sealed record WorstRuns(string Lowest, string Highest, string Plot);
}
