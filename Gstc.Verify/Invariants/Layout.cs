using Gstc.Model;
using Gstc.Verify.Checking;

namespace Gstc.Verify.Invariants;

/// <summary>How finely to search.</summary>
/// <param name="Level">Each level halves the cells along every axis, and with them about halves the looseness that cells cause.</param>
/// <param name="Banded">Whether X − X̂ is a third axis, which keeps apart histories that a wide population makes very different.</param>
internal readonly record struct Resolution(int Level, bool Banded = false);

/// <summary>The grid, slabs, substeps and phases for one study at one resolution. No choice here bears on soundness.</summary>
internal sealed class Layout
{
    /// <summary>Rounding outward to a quantum adds a small part to the looseness of a cell, and ends the search sooner.</summary>
    private const int QuantaPerCell = 16;

    private const int MostPhases = 96;

    public Layout(Study study, Resolution resolution)
    {
        var (model, patients) = (study.AssumedPatient, study.Population);
        var (sampleTime, fineness) = (study.Device.SampleTime.ToDouble(), Math.ScaleB(1, -resolution.Level));

        // The observer's own bounds, with the pump off or full on for ever, and room for rounding.
        var insulinSpan = study.Device.PumpMax.ToDouble() / (model.V * model.N);
        var (leastInsulin, mostInsulin) = (-model.IB - (insulinSpan / 32), (insulinSpan * 17 / 16) - model.IB);
        var gain = model.P3 / model.P2;
        var driftReach = 2 * gain * Math.Max(-leastInsulin, mostInsulin);
        var errorReach = driftReach * (1 + ((patients.P3.High / patients.P2.Low).ToDouble() / gain * Math.Max(1, model.N / patients.N.Low.ToDouble())));

        // A state may jump across its cell at each sample, the jumps add up over X's memory of 1/(P2·T) samples, and an
        // error in X moves glucose by g/(S_G + X). The width makes that a like number of mg/dL in every study.
        var forgetting = sampleTime * model.P2 / (1 + (sampleTime * model.P2 / 2));
        var width = 32 * (patients.SG.Low.ToDouble() + 0.01) / study.SafeRange.Nominal.ToDouble() * forgetting;
        width = Math.Clamp(width, driftReach / 400, driftReach / 16) * fineness;

        // Rows are finest where insulin is low: there the pump is off, and no feedback makes up for an error.
        var knee = insulinSpan / 12;
        var growth = Math.Clamp(0.75 * width * model.N / model.P3 / (knee - leastInsulin) / fineness, 0.06, 0.3) * fineness;
        var (driftExponent, insulinExponent) = (Math.ILogB(width / QuantaPerCell), Math.ILogB(growth * knee / QuantaPerCell));
        var glucoseExponent = Math.Max(-14, Math.ILogB(fineness * Math.Min(sampleTime, 5) / 32));
        var rows = new List<int>();
        for (var cut = leastInsulin; cut < mostInsulin + (growth * insulinSpan); cut += growth * (cut - leastInsulin + knee))
        {
            rows.Add((int)Math.Floor(Math.ScaleB(cut, -insulinExponent)));
        }

        var columnWidth = (int)Math.ScaleB(width, -driftExponent);
        Grid = new(
            new(driftExponent, insulinExponent, driftExponent, insulinExponent, glucoseExponent),
            Even(columnWidth, Math.ScaleB(driftReach, -driftExponent)),
            [.. rows],
            resolution.Banded ? Even(2 * columnWidth, Math.ScaleB(errorReach, -driftExponent)) : [-Grid.Reach, Grid.Reach]);

        Slabs = (int)Math.Clamp((study.Ramp.High - study.Ramp.Low).ToDouble() / Math.Sqrt(8 * fineness), 4 / Math.Sqrt(fineness), CertificateFile.MaxSlabs);
        var fastest = patients.SG.High.ToDouble() + Math.Min(study.Gains.Kappa1.ToDouble(), driftReach);
        Substeps = (int)Math.Clamp(Math.Ceiling(sampleTime * Math.Max(resolution.Level < 5 ? 0.8 : 1.2, 12 * fastest)), 1, CertificateFile.MaxSubsteps);
        PhaseStarts = Phases(study, 0.4 * fineness);
    }

    public Grid Grid { get; }

    public int Slabs { get; }

    public int Substeps { get; }

    /// <summary>The first sample of each phase.</summary>
    public IReadOnlyList<int> PhaseStarts { get; }

    private static int[] Even(int width, double reach)
    {
        var half = (int)Math.Min(Math.Ceiling(reach / width), (CertificateFile.MaxCuts / 2) - 1);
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
