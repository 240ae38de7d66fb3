using Gstc.Model;
using Gstc.Verify.Checking;

namespace Gstc.Verify.Invariants;

/// <summary>How much the cells of level 0 would add to each end of the range if they added the same share at every level, mg/dL.</summary>
internal readonly record struct Looseness(double Low, double High);

/// <summary>A part of the population, with what each search of it gave and what a finer one should.</summary>
internal sealed class Part(Population patients, Func<Population, double, Nudges?, int, Attempt> search)
{
    /// <summary>The share of the cells' looseness that half a level leaves.</summary>
    private const double Convergence = 0.77;

    private static readonly Interval RanAway = new(double.NegativeInfinity, double.PositiveInfinity);

    private readonly SortedDictionary<double, Attempt> tried = [];

    public Population Patients => patients;

    /// <summary>Each way in which this part may be halved.</summary>
    public (SplitParameter Parameter, Part Lower, Part Upper)[] Halves => field ??=
    [
        .. from parameter in Enum.GetValues<SplitParameter>()
           let both = Split.Halve(patients, parameter)
           where both is { } pair && pair.Lower != pair.Upper
           select (parameter, new Part(both.Value.Lower, search), new Part(both.Value.Upper, search)),
    ];

    /// <summary>The halves that it was proved or tried in, if any.</summary>
    public (Part Lower, Part Upper)? Chosen { get; set; }

    /// <summary>Every search of this part bounds its glucose, and so does the pair of its halves.</summary>
    public Interval Narrowest => tried.Values.Select(attempt => attempt.Glucose)
        .Append(Chosen is var (lower, upper) ? lower.Narrowest.Hull(upper.Narrowest) : RanAway)
        .Aggregate((narrowest, range) => narrowest.Intersect(range));

    /// <summary>The finest level that has been searched, or −∞.</summary>
    public double Finest => tried.Keys.DefaultIfEmpty(double.NegativeInfinity).Last();

    /// <summary>Looseness falls geometrically, so what was gained between the two finest searches tells how much there is. Null if either ran away.</summary>
    public Looseness? Looseness
    {
        get
        {
            if (tried.TakeLast(2).ToArray() is not [var (farLevel, far), var (nearLevel, near)] || !double.IsFinite((far.Glucose + near.Glucose).Magnitude))
            {
                return null;
            }

            var gone = LeftAt(farLevel) - LeftAt(nearLevel);
            return new(Math.Max(0, near.Glucose.Lo - far.Glucose.Lo) / gone, Math.Max(0, far.Glucose.Hi - near.Glucose.Hi) / gone);
        }
    }

    /// <summary>Searches, and remembers the outcome without its tables. Bounds that ran away are infinite.</summary>
    public Attempt Search(double level, int threads)
    {
        var attempt = search(patients, level, tried.LastOrDefault(each => each.Key < level).Value?.Nudges, threads);
        attempt = attempt.Invariant is null ? attempt with { Glucose = RanAway } : attempt;
        tried[level] = attempt with { Invariant = null };
        return attempt;
    }

    public Attempt Measure(double level, int threads) => tried.GetValueOrDefault(level) ?? Search(level, threads);

    /// <summary>What a <paramref name="level"/> that is no coarser than the finest so far should give, if the cells have this <paramref name="looseness"/>.</summary>
    public Attempt Forecast(double level, Looseness looseness)
    {
        var (nearLevel, near) = tried.Last();
        var cells = Math.ScaleB(1, (int)(2 * (level - nearLevel)));
        var share = LeftAt(nearLevel) - LeftAt(level);
        var glucose = new Interval(near.Glucose.Lo + (share * looseness.Low), near.Glucose.Hi - (share * looseness.High));
        return new(null, glucose, (long)(near.Steps * cells), (long)(near.Memory * cells));
    }

    /// <summary>By products alone, so that every machine makes the same choices.</summary>
    private static double LeftAt(double level) => Enumerable.Repeat(Convergence, (int)(2 * level)).Aggregate(1.0, (all, each) => all * each);
}
