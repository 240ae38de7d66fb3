using Gstc.Model;
using Gstc.Verify.Checking;
using Gstc.Verify.Invariants;

namespace Gstc.Verify.Tuning;

/// <summary>The margins that a proof is expected to have, in mg/dL. They guide a search and prove nothing.</summary>
/// <param name="Low">At the bottom of the range.</param>
/// <param name="High">At its top; without one, at that of <see cref="Study.AimedRange"/>, which need not be kept.</param>
/// <param name="Funnels">The least margin of the funnels, where the proof needs them.</param>
internal readonly record struct Outlook(double Low, double High, double Funnels = double.PositiveInfinity)
{
    /// <summary>The level of the tables on which most studies are certified.</summary>
    public const int UsualLevel = (int)Refinement.UsualLevel;

    /// <summary>Hypoglycaemia is the greater harm, so a margin at the bottom must be this many times that at the top to count the same, and a shortfall counts this many times more.</summary>
    private const double LowWeight = 2;

    /// <summary>With no top to weigh it against, the margin at the bottom is enough from here on, mg/dL. Giving no insulin would make it largest.</summary>
    private const double EnoughAtBottom = 5;

    /// <summary>Below any margin that was measured.</summary>
    private const double RanAway = -1e6;

    /// <summary>The share of each interval that stands for a corner of a population which the proof may split.</summary>
    private const int CornerShare = 8;

    /// <summary>That of gains whose bounds run away.</summary>
    public static Outlook Unknown => new(RanAway, RanAway);

    public bool IsKnown => Least > RanAway / 2;

    public bool HasTop { get; private init; } = true;

    /// <summary>The least margin that the proof needs.</summary>
    public double Least => Math.Min(HasTop ? Math.Min(Low, High) : Low, Funnels);

    public double Score => HasTop ? ScoreWithTop : ScoreWithoutTop;

    /// <summary>The least weighted margin, and a little of the other end's so that none is given away for nothing.</summary>
    private double ScoreWithTop => Math.Min(Least, Low < 0 ? Low * LowWeight : Low / LowWeight) + (0.03 * Math.Min(Low + High, 100));

    /// <summary>First a proof, then enough margin at the bottom, and then a narrow range.</summary>
    private double ScoreWithoutTop => (40 * Math.Min(Least, 0)) + (4 * Math.Min(Low - EnoughAtBottom, 0)) + (0.03 * Low) + (0.1 * High);

    /// <summary>Meals that keep a distance take a table for each sample of a meal, so such a study is searched this many levels coarser.</summary>
    public static int LevelsSaved(Study study) => study.Meals.Spacing is null ? 0 : 1;

    /// <summary>The margins of <paramref name="glucose"/>.</summary>
    public static Outlook Of(Study study, Interval glucose) =>
        new(glucose.Lo - study.SafeRange.Low.ToDouble(), study.AimedRange.High.ToDouble() - glucose.Hi) { HasTop = study.HasUpperLimit };

    /// <summary>From the faces in continuous time, and else from tables at <paramref name="level"/>.</summary>
    public static Outlook Estimate(Study study, double level, int threads, CancellationToken cancellation)
    {
        if (study.IsContinuous)
        {
            return OfFaces(study);
        }

        var outlook = new Outlook(double.PositiveInfinity, double.PositiveInfinity);
        foreach (var part in HardestParts(study).TakeWhile(_ => outlook.IsKnown))
        {
            var next = OfTables(part, level, threads, cancellation);
            outlook = next with { Low = Math.Min(outlook.Low, next.Low), High = Math.Min(outlook.High, next.High), Funnels = Math.Min(outlook.Funnels, next.Funnels) };
        }

        return outlook;
    }

    /// <summary>What tables <paramref name="beyond"/> levels finer than the usual ones should give, each gaining half of what the last did.</summary>
    public static Outlook Forecast(Study study, int beyond, int threads, CancellationToken cancellation)
    {
        var level = UsualLevel - LevelsSaved(study);
        var usual = Estimate(study, level, threads, cancellation);
        var share = 1 - Math.ScaleB(1, -beyond);
        return beyond > 0 && !study.IsContinuous && usual.IsKnown && Estimate(study, level - 1, threads, cancellation) is { IsKnown: true } coarse
            ? usual.Plus(share * Math.Max(0, usual.Low - coarse.Low), share * Math.Max(0, usual.High - coarse.High))
            : usual;
    }

    /// <summary>The finest level, by halves, whose tables should step no more boxes than <paramref name="steps"/>. Each half level doubles them.</summary>
    public static double LevelWithin(Study study, long steps, CancellationToken cancellation)
    {
        const double Finest = 4;
        var attempts = HardestParts(study).Select(part => Closure.Search(part, part.Population, 0, new(), cancellation)).ToList();
        return attempts.All(attempt => attempt.Invariant is not null)
            ? Math.Min(Math.ILogB((double)steps / attempts.Sum(attempt => attempt.Steps)) / 2.0, Finest)
            : UsualLevel - LevelsSaved(study);
    }

    public Outlook Plus(double low, double high) => this with { Low = Low + low, High = High + high };

    /// <summary>With e_X and e_I at most <paramref name="error"/> in size. A tenth of a funnel's width counts as 5 mg/dL.</summary>
    public Outlook WithFunnelsAt(double error) => this with { Funnels = 50 * (1 - error) };

    /// <summary>
    /// Where patients keep their parameters, the proof splits the population until its corners decide: the patient on whom insulin
    /// acts most, and the one on whom it acts least, both with the least glucose effectiveness.
    /// </summary>
    private static IEnumerable<Study> HardestParts(Study study)
    {
        var p = study.Population;
        return p.Varies == Variation.OverTime || p.Intervals.All(bounds => bounds.IsPoint) ? [study] : [Corner(false), Corner(true)];

        Study Corner(bool resistant) => study.OnPatients(
            p.With(End(p.SG, false), End(p.P2, resistant), End(p.P3, !resistant), End(p.N, resistant), End(p.GB, resistant), End(p.IB, resistant)));

        static Bounds End(Bounds whole, bool high) => (whole.High - whole.Low) / CornerShare is var width && high ? new(whole.High - width, whole.High) : new(whole.Low, whole.Low + width);
    }

    private static Outlook OfTables(Study study, double level, int threads, CancellationToken cancellation)
    {
        if (!study.Required.Contains(Claim.Funnels))
        {
            return SampledProof.Estimate(study, level, threads, cancellation) is { } glucose ? Of(study, glucose) : Unknown;
        }

        return Closure.Search(study, study.Population, level, new() { Threads = threads }, cancellation).Invariant is { } invariant
            && Checker.Check(study, invariant, threads, cancellation).Proved is { } proved
            ? Of(study, proved.Glucose).WithFunnelsAt(proved.ActionError.Hull(proved.InsulinError).Magnitude)
            : Unknown;
    }

    /// <summary>Each slack is turned into the glucose rate that it would be worth at rest, and that into half an hour's change.</summary>
    private static Outlook OfFaces(Study study)
    {
        const double Minutes = 30;

        // The funnels need only hold, so a small slack there counts as enough.
        const double Enough = 4;
        var (slack, patient) = (FaceSearch.EstimateMargins(study), study.Population.Nominal);
        var perAction = Enough * Minutes * study.SafeRange.Nominal.ToDouble() / patient.P2;
        var outlook = new Outlook(
            Minutes * slack[(int)Face.GLower],
            Minutes * slack[(int)Face.GUpper],
            Faces.All.Where(face => face.Axis() != 'G').Min(face => slack[(int)face] * perAction * (face.Axis() == 'X' ? 1 : patient.P3 / patient.N)));
        return double.IsFinite(outlook.Score) ? outlook : Unknown;
    }
}
