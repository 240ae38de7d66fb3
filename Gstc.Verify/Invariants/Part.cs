using Gstc.Model;
using Gstc.Verify.Checking;

namespace Gstc.Verify.Invariants;

/// <summary>A part of the population, with what each search of it gave and what a finer one should.</summary>
internal sealed class Part(Population patients, Func<Population, Resolution, Attempt> search)
{
    /// <summary>The share of one level's gain that the next level gains again.</summary>
    private const double Convergence = 0.55;

    private static readonly Interval RanAway = new(double.NegativeInfinity, double.PositiveInfinity);

    private readonly Dictionary<Resolution, Attempt> tried = [];
    private (SplitParameter Parameter, Part Lower, Part Upper)[]? halves;

    public Population Patients => patients;

    /// <summary>Each way in which this part may be halved.</summary>
    public (SplitParameter Parameter, Part Lower, Part Upper)[] Halves => halves ??=
    [
        .. from parameter in Enum.GetValues<SplitParameter>()
           let both = Split.Halve(patients, parameter)
           where both is { } pair && pair.Lower != pair.Upper
           select (parameter, new Part(both.Value.Lower, search), new Part(both.Value.Upper, search)),
    ];

    /// <summary>Every search of this part bounds its glucose, and so does every pair of halves.</summary>
    public Interval Narrowest => tried.Values.Select(attempt => attempt.Glucose)
        .Concat((halves ?? []).Select(half => half.Lower.Narrowest.Hull(half.Upper.Narrowest)))
        .Aggregate(RanAway, (narrowest, range) => narrowest.Intersect(range));

    public bool HasTried(Resolution resolution) => tried.ContainsKey(resolution);

    /// <summary>Searches, and remembers the outcome without its tables. Bounds that ran away are infinite.</summary>
    public Attempt Search(Resolution resolution)
    {
        var attempt = search(patients, resolution);
        attempt = attempt.Invariant is null ? attempt with { Glucose = RanAway } : attempt;
        tried[resolution] = attempt with { Invariant = null };
        return attempt;
    }

    public Attempt Measure(Resolution resolution) => tried.GetValueOrDefault(resolution) ?? Search(resolution);

    /// <summary>What was measured at a resolution, or else what the two levels below it suggest. Coarse levels are measured now.</summary>
    public Attempt Forecast(Resolution resolution)
    {
        if (resolution.Level <= 1 || HasTried(resolution))
        {
            return Measure(resolution);
        }

        var last = Forecast(resolution with { Level = resolution.Level - 1 });
        var growth = resolution.Banded ? 7 : 4;
        if (resolution.Level == 2 && last.Memory * growth <= Closure.MostCells)
        {
            return Measure(resolution);
        }

        var (near, far) = (last.Glucose, Forecast(resolution with { Level = resolution.Level - 2 }).Glucose);
        var glucose = !double.IsFinite(near.Magnitude) ? RanAway
            : !double.IsFinite(far.Magnitude) ? new(near.Lo + 10, near.Hi - 10)
            : new Interval(near.Lo + (Convergence * (near.Lo - far.Lo)), near.Hi + (Convergence * (near.Hi - far.Hi)));
        return new(null, glucose, last.Steps * growth, last.Memory * growth);
    }
}
