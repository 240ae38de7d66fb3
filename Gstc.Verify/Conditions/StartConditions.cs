using Gstc.Model;

namespace Gstc.Verify;

/// <summary>The states from which a continuous study's claims are made: inside the range and both funnels at minute 0.</summary>
internal static class StartConditions
{
    /// <summary>That there are such states, in terms of the law itself and not of funnel coordinates.</summary>
    public static ConditionResult Decide(Study study, Solver solver)
    {
        const string Statement = "Some state lies strictly inside the range and both funnels at the start.";
        var loop = Cascade.Of(study).InTerms();
        var (glucose, action, insulin) = (Term.Variable("g", study.SafeRange.Nominal), Term.Variable("X"), Term.Variable("I"));
        var stages = loop.Law.Evaluate(glucose, action, insulin, loop.X.P, loop.I.P);
        var outcome = solver.Satisfy(SmtText.Script(
            "start",
            [$"start: {Statement} Here sat shows it."],
            [glucose > loop.Low, glucose < loop.High, stages.ActionError.IsEqualTo(0), stages.InsulinError.IsEqualTo(0)],
            [],
            [new("e_X", stages.ActionError), new("e_I", stages.InsulinError)],
            []));
        return new("start", Statement, outcome);
    }

    /// <summary>Whether rest is one for every patient and estimate. e_X and e_I rise with g and fall with X̂ and Î, so two cases decide.</summary>
    public static bool CoverRest(Study study)
    {
        var (loop, basal, unit) = (Cascade.Of(study), study.Population.GB, new Bounds(-1, 1));
        return IsInside(basal.Low, loop.X.Error, loop.I.Error) && IsInside(basal.High, -loop.X.Error, -loop.I.Error);

        bool IsInside(Exact glucose, Exact action, Exact insulin) => study.SafeRange.Contains(glucose)
            && loop.Law.Evaluate(glucose, action, insulin, loop.X.P, loop.I.P) is var stages && unit.Contains(stages.ActionError) && unit.Contains(stages.InsulinError);
    }
}
