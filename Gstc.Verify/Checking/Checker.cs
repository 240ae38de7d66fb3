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
/// Decides whether a certificate proves a study: the first table holds the start, and a step from any box lands in the
/// table of the next sample. It is one pass, and it uses nothing of the search.
/// </summary>
internal static class Checker
{
    public static CheckResult Check(Study study, Certificate certificate, int threads = -1, CancellationToken cancellation = default)
    {
        try
        {
            Demand(study.Estimator is ObserverEstimator, "the study's estimator is not the observer");
            var proved = Check(study, study.Population, certificate, new() { MaxDegreeOfParallelism = threads, CancellationToken = cancellation });
            Claim[] claims = [.. Enum.GetValues<Claim>().Where(claim => Follows(claim, study, proved))];
            var missing = string.Join(" and ", study.Required.Except(claims)).ToLowerInvariant();
            return new(proved, claims, missing.Length == 0 ? null : $"the invariant is too wide to prove the claim on {missing}");
        }
        catch (InvalidDataException fault)
        {
            return new(null, [], fault.Message);
        }
    }

    private static bool Follows(Claim claim, Study study, in Enclosure proved) => claim switch
    {
        Claim.Glucose => new Interval(study.SafeRange.Low.RoundUp(), study.SafeRange.High.RoundDown()).Contains(proved.Glucose),

        // u = ū·Ψ with Ψ in [0, 1] in every state, in doubles too.
        Claim.Pump => true,
        Claim.Funnels => proved.KeepsFunnels,
        _ => false,
    };

    private static Enclosure Check(Study study, Population patients, Certificate certificate, ParallelOptions options)
    {
        if (certificate is Split split)
        {
            var (lower, upper) = Split.Halve(patients, split.Parameter) ?? throw new InvalidDataException("it splits a parameter that may move in time, or splits one too finely");
            return Check(study, lower, split.Lower, options).Hull(Check(study, upper, split.Upper, options));
        }

        var (slabs, substeps, phases) = (Invariant)certificate;
        Demand(slabs >= 1 && substeps >= 1 && phases.Count >= 1 && phases[0].FirstSample == 0, "it does not begin at time 0 with a slab and a substep");
        var premises = new Premises(study, patients, slabs, substeps);
        Demand(phases[0].Table.Holds(premises.Start), "the table does not hold the starting state");
        var proved = Enclosure.Empty;
        for (var k = 0; k < phases.Count; k++)
        {
            var (phase, next) = (phases[k], k + 1 < phases.Count ? phases[k + 1] : null);
            Demand(next is null || next.FirstSample > phase.FirstSample, "its phases are out of order");

            // The next sample belongs to this phase or to the next, and only to the next if this one lasts one sample.
            Table[] targets = next is null ? [phase.Table] : next.FirstSample == phase.FirstSample + 1 ? [next.Table] : [phase.Table, next.Table];
            var step = new Step(premises, premises.Widths(study.Gains, phase.FirstSample, next?.FirstSample - 1));
            proved = proved.Hull(Check(phase.Table, step, targets, options) ?? throw new InvalidDataException("a step from one of its boxes leaves the table"));
        }

        return proved;
    }

    private static Enclosure? Check(Table table, Step step, Table[] targets, ParallelOptions options)
    {
        var found = new Enclosure[table.Runs.Count];
        var loop = Parallel.For(0, found.Length, options, (index, state) =>
        {
            var (seen, successors) = (Enclosure.Empty, new List<Box<Interval>>());
            foreach (var box in table.Runs[index].Boxes)
            {
                successors.Clear();
                seen = seen.Hull(step.From(table.Grid.Values(box), successors));
                foreach (var target in targets)
                {
                    foreach (var successor in successors)
                    {
                        options.CancellationToken.ThrowIfCancellationRequested();
                        if (!target.Holds(successor))
                        {
                            state.Stop();
                            return;
                        }
                    }
                }
            }

            found[index] = seen;
        });
        return loop.IsCompleted ? found.Aggregate(Enclosure.Empty, (all, one) => all.Hull(one)) : null;
    }

    private static void Demand(bool condition, string fault)
    {
        if (!condition)
        {
            throw new InvalidDataException(fault);
        }
    }
}
