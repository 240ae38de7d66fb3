using Gstc.Model;

namespace Gstc.Verify.Checking;

/// <summary>What the checker found.</summary>
/// <param name="Proved">What holds for all time, or null if the certificate proves nothing.</param>
/// <param name="Claims">The claims that follow.</param>
/// <param name="Fault">Why the certificate does not prove every required claim, or null if it does.</param>
internal sealed record CheckResult(Enclosure? Proved, IReadOnlyList<Claim> Claims, string? Fault)
{
    public bool Accepted => Fault is null;
}

/// <summary>
/// Decides whether a certificate proves a study: the first table holds the start, and a step from any box lands in each table to
/// which the next sample can belong. It is one pass, and it uses nothing of the search.
/// </summary>
internal sealed class Checker(Study study, ParallelOptions options, int lanes)
{
    public static CheckResult Check(Study study, Certificate certificate, int threads = -1, CancellationToken cancellation = default) =>
        new Checker(study, new() { MaxDegreeOfParallelism = threads, CancellationToken = cancellation }, LaneWidth.Native).Check(certificate);

    public CheckResult Check(Certificate certificate)
    {
        try
        {
            Rejection.Unless(study.Estimator is ObserverEstimator or EkfEstimator, "the study is not sampled");
            var proved = Check(study.Population, certificate);
            Claim[] claims = [.. Enum.GetValues<Claim>().Where(claim => Follows(claim, proved))];
            var missing = string.Join(" and ", study.Required.Except(claims)).ToLowerInvariant();
            return new(proved, claims, missing.Length == 0 ? null : $"the invariant is too wide to prove the claim on {missing}");
        }
        catch (InvalidDataException fault)
        {
            return new(null, [], fault.Message);
        }
    }

    private bool Follows(Claim claim, in Enclosure proved) => claim switch
    {
        Claim.Glucose => Premises.SafeRangeOf(study).Contains(proved.Glucose),

        // u = ū·Ψ with Ψ in [0, 1] in every state, in doubles too.
        Claim.Pump => true,
        Claim.Funnels => proved.KeepsFunnels,
        _ => false,
    };

    private Enclosure Check(Population patients, Certificate certificate)
    {
        if (certificate is not Split split)
        {
            return Check(patients, (Invariant)certificate);
        }

        var halves = Split.Halve(patients, split.Parameter);
        Rejection.Unless(halves is not null, "it splits a parameter that may move in time, or splits one too finely");
        return Check(halves.Value.Lower, split.Lower).Hull(Check(halves.Value.Upper, split.Upper));
    }

    private Enclosure Check(Population patients, Invariant invariant)
    {
        var phases = invariant.Phases;
        Rejection.Unless(invariant.Slabs >= 1 && invariant.Substeps >= 1 && phases is [{ FirstSample: 0 }, ..], "it does not begin at time 0 with a slab and a substep");
        Rejection.Unless(invariant.Tables.All(table => table.Grid.Shape == invariant.Shape), "two of its tables have boxes of different shapes");
        var premises = new Premises(study, patients, invariant.Substeps, invariant.Nudges);
        var clock = new MealClock(study, patients, premises);
        var start = Step.Create(premises, invariant.Shape, invariant.Slabs, premises.Controller.WidthsOver(0, 0), lanes);
        Rejection.Unless(start.Start(CellMap.Of(phases[0].Table)), "the table does not hold the starting state");

        var proved = invariant.Meal.Count == 0 ? CheckPhases(invariant, premises, clock.AtAnyTime()) : CheckMeal(invariant, premises, clock);
        if (premises.HasFilter)
        {
            var needed = FilterBounds.NudgesOf(study, premises.Plant.GB, proved);
            Rejection.Unless(needed is not null, "the Kalman filter's gains cannot be bounded");
            Rejection.Unless(invariant.Nudges.Contains(needed.Value), "the Kalman filter moves its estimates further than the tables allow for");
        }
        else
        {
            Rejection.Unless(invariant.Nudges.Contains(default), "it assumes that the observer is nudged");
        }

        return proved;
    }

    private Enclosure CheckPhases(Invariant invariant, Premises premises, Ceiling[] ceilings)
    {
        var proved = new Enclosure();
        foreach (var (index, phase) in invariant.Phases.Index())
        {
            var next = invariant.Phases.ElementAtOrDefault(index + 1);
            Rejection.Unless(next is null || next.FirstSample > phase.FirstSample, "its phases are out of order");
            var widths = premises.Controller.WidthsOver(phase.FirstSample, next?.FirstSample - 1);

            // The next sample belongs to this phase or to the next, and only to the next if this one lasts one sample.
            if (next?.FirstSample != phase.FirstSample + 1)
            {
                proved = proved.Hull(CheckStep(invariant, premises, widths, phase.Table, ceilings, phase.Table));
            }

            if (next is not null)
            {
                proved = proved.Hull(CheckStep(invariant, premises, widths, phase.Table, ceilings, next.Table));
            }
        }

        return proved;
    }

    /// <summary>Table m of a meal holds the states m samples after the one in which it began. After the last comes the fasting table.</summary>
    private Enclosure CheckMeal(Invariant invariant, Premises premises, MealClock clock)
    {
        Rejection.Unless(clock.Runs && invariant.Phases.Count == 1, "it has tables for a meal, but the study's meals have no spacing, or it has phases too");
        var meal = invariant.Meal;
        var fasting = invariant.Phases[0].Table;
        var ready = CellMap.Of(meal[0]);
        var mayStartAMeal = meal.Skip(clock.FirstReady).Append(fasting);
        Rejection.Unless(mayStartAMeal.All(table => table.Grid == ready.Grid && ready.Holds(table)), "a state in which a meal may start is missing from the table for that");

        var widths = premises.Controller.WidthsOver(0, null);
        var proved = CheckStep(invariant, premises, widths, fasting, clock.From(meal.Count), fasting);
        foreach (var (sample, table) in meal.Index())
        {
            var next = meal.ElementAtOrDefault(sample + 1) ?? fasting;
            proved = proved.Hull(CheckStep(invariant, premises, widths, table, clock.During(sample), next));
        }

        return proved;
    }

    private Enclosure CheckStep(Invariant invariant, Premises premises, Widths widths, Table source, Ceiling[] ceilings, Table target)
    {
        var cells = CellMap.Of(target);
        var found = new Enclosure[source.Runs.Count];
        using var steps = new ThreadLocal<Step>(() => Step.Create(premises, invariant.Shape, invariant.Slabs, widths, lanes), trackAllValues: true);
        var loop = Parallel.For(0, found.Length, options, (index, state) =>
        {
            var step = steps.Value!;
            found[index] = new();
            foreach (var box in source.BoxesOf(source.Runs[index]))
            {
                options.CancellationToken.ThrowIfCancellationRequested();
                if (!step.From(box, ceilings, cells))
                {
                    state.Stop();
                    return;
                }

                found[index] = found[index].Hull(step.Errors(box));
            }
        });
        Rejection.Unless(loop.IsCompleted, "a step from one of its boxes leaves the table");
        return found.Concat(steps.Values.Select(step => step.Seen)).Aggregate(new Enclosure(), (all, one) => all.Hull(one));
    }
}
