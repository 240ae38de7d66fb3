using Gstc.Model;
using Gstc.Verify.Checking;

namespace Gstc.Verify.Invariants;

/// <summary>The grid, cuts, substeps and phases for one study at one level. No choice here bears on soundness.</summary>
internal sealed class Layout
{
    /// <summary>The rows of the next sample cut the readings finely enough.</summary>
    public const int Slabs = 1;

    private const int MostPhases = 96;

    public Layout(Study study, Population patients, double level, Nudges nudges)
    {
        Study = study;
        Patients = patients;
        var extent = new ObserverExtent(study);
        var sampleTime = study.Device.SampleTime.ToDouble();

        // Whole and half levels give the same bits on every machine, as no exponential is taken.
        var fineness = Math.ScaleB(level % 1 == 0 ? 1 : Math.Sqrt(0.5), -(int)Math.Floor(level));
        var fastest = patients.SG.High.ToDouble() + extent.Action.Magnitude;
        var isFine = level > Refinement.UsualLevel;
        var substeps = (int)Math.Clamp(Math.Ceiling(sampleTime * fastest / (isFine ? 0.08 : 0.12)), 1, CertificateFile.MaxSubsteps);
        Premises = new(study, patients, substeps, nudges);
        Grid = GridOf(CutChoice.For(study, Premises, extent, isFine), extent, fineness, isFine);
        PhaseStarts = Phases(study, 0.4 * fineness);
        MealSamples = MealSamplesOf(study);
        Hopeful = new(study.SafeRange.Low.ToDouble() / 16, 4 * TypicalTop(study));
    }

    public Study Study { get; }

    public Population Patients { get; }

    public Premises Premises { get; }

    public Grid Grid { get; }

    /// <summary>The first sample of each phase.</summary>
    public IReadOnlyList<int> PhaseStarts { get; }

    /// <summary>For how many samples a meal is followed, if meals keep a distance.</summary>
    public int MealSamples { get; }

    /// <summary>A search whose glucose leaves this range is running away.</summary>
    public Interval Hopeful { get; }

    /// <summary>About the highest glucose that a proof will meet.</summary>
    public static double TypicalTop(Study study) => study.HasUpperLimit ? study.UpperLimit
        : Math.Max(study.AimedRange.High.ToDouble(), study.Population.GB.High.ToDouble() + (study.Meals.MaxRate.ToDouble() / (study.Population.SG.Low.ToDouble() + 0.008)));

    /// <summary>Until the next meal may begin and the slowest has mostly been absorbed. A longer spacing gains little from more tables.</summary>
    private static int MealSamplesOf(Study study)
    {
        var slowest = study.Meals.PeakTime.High.ToDouble();
        var minutes = Math.Clamp(study.Meals.Spacing?.ToDouble() ?? 0, 6.25 * slowest, Math.Max(480, 8 * slowest));
        return (int)Math.Min(Math.Ceiling(minutes / study.Device.SampleTime.ToDouble()), CertificateFile.MaxTables);
    }

    private Grid GridOf(BoxShape shape, ObserverExtent extent, double fineness, bool isFine)
    {
        var model = Study.AssumedPatient;
        var sampleTime = Study.Device.SampleTime.ToDouble();

        // The observer's own bounds, with the pump off or full on for ever, and room for rounding and for a filter's overshoot.
        var insulinSpan = Study.Device.PumpMax.ToDouble() / (model.V * model.N);
        var overshoot = insulinSpan * (Premises.HasFilter ? Math.Max(0.1, sampleTime * model.N) : 1.0 / 16);
        var leastInsulin = -model.IB - overshoot;
        var mostInsulin = insulinSpan + overshoot - model.IB;
        var driftReach = 2 * model.P3 / model.P2 * Math.Max(-leastInsulin, mostInsulin);

        // A state may jump across its cell at each sample, and the jumps add up over X's memory of 1/(P2·T) samples.
        var memory = Math.Clamp(0.125 / (model.P2 * sampleTime), 0.5, 8);
        var usedAction = Math.Max(extent.Action.Hi - extent.Action.Lo, driftReach / 200);
        var width = usedAction * fineness / (20 * memory);

        // Rows are finest where insulin is low: there the pump is off, and no feedback makes up for an error.
        var usedInsulin = Math.Max(extent.Insulin.Hi - extent.Insulin.Lo, insulinSpan / 100);
        var knee = usedInsulin / 4;

        // With the pump off, an Î that falls by much less than a row in a sample can seem to stay. Behind a lag nothing else holds glucose then.
        var slowness = Study.Population.InsulinLag == 0 ? 1 : Math.Clamp(model.N * sampleTime / 0.05, 0.2, 1);
        var growth = slowness * fineness / 7.5;
        var quantaPerCell = isFine ? 8 : 16;
        var driftExponent = Math.ILogB(width / quantaPerCell);
        var insulinExponent = Math.ILogB(growth * knee / quantaPerCell);
        var rows = new List<int>();
        for (var edge = leastInsulin; edge < mostInsulin + (growth * insulinSpan); edge += growth * (Math.Abs(edge - extent.Insulin.Lo) + knee))
        {
            rows.Add((int)Math.Floor(Math.ScaleB(edge, -insulinExponent)));
        }

        // Rounding outward to a quantum adds a small part to the looseness of a cell, and ends the search sooner.
        var exponents = new int[shape.Size];
        Array.Fill(exponents, Math.ILogB(fineness * Math.Min(sampleTime, 5) / (2 * quantaPerCell)));
        var errorExponent = isFine ? driftExponent + 1 : driftExponent;
        (int Coordinate, int Exponent)[] others =
        [
            (BoxShape.Drift, driftExponent), (BoxShape.ActionError, errorExponent), (shape.UpstreamError, errorExponent),
            (BoxShape.Insulin, insulinExponent), (BoxShape.InsulinError, insulinExponent),
        ];
        foreach (var (coordinate, exponent) in others)
        {
            exponents[coordinate] = exponents[coordinate + 1] = exponent;
        }

        return new(shape, exponents, Even((int)Math.ScaleB(width, -driftExponent), Math.ScaleB(driftReach, -driftExponent)), [.. rows], [-Grid.Reach, Grid.Reach]);
    }

    private static int[] Even(int width, double reach)
    {
        var half = (int)Math.Min(Math.Ceiling(reach / width), (CertificateFile.MaxEdges / 2) - 1);
        return [.. Enumerable.Range(-half, (2 * half) + 1).Select(k => k * width)];
    }

    /// <summary>Phases within which neither funnel narrows by more than the fraction <paramref name="tolerance"/>.</summary>
    private static List<int> Phases(Study study, double tolerance)
    {
        const int Never = 1 << 29;
        var sampleTime = Interval.Of(study.Device.SampleTime);
        var funnels = new[] { study.Gains.FunnelX, study.Gains.FunnelI }
            .Where(funnel => funnel.P > funnel.Q && funnel.Mu > 0)
            .Select(funnel => (Excess: ((funnel.P / funnel.Q) - 1).ToDouble(), Mu: Interval.Of(funnel.Mu)))
            .ToArray();
        List<int> starts = [0];
        while (Narrows(starts[^1], Never))
        {
            var (inside, outside) = (starts[^1], Never);
            while (outside - inside > 1)
            {
                var middle = (inside + outside) / 2;
                (inside, outside) = Narrows(starts[^1], middle) ? (inside, middle) : (middle, outside);
            }

            starts.Add(outside);
            if (starts.Count > MostPhases)
            {
                return Phases(study, 1.5 * tolerance);
            }
        }

        return starts;

        bool Narrows(int from, int to) => funnels.Any(funnel =>
            1 + (funnel.Excess * Flow.Decay(funnel.Mu, sampleTime * from).Lo) > (1 + tolerance) * (1 + (funnel.Excess * Flow.Decay(funnel.Mu, sampleTime * to).Lo)));
    }
}
