using Gstc.Model;
using Gstc.Verify.Checking;

namespace Gstc.Verify.Invariants;

/// <summary>About how far X̂ and Î can go, as readings that jump from one extreme to the other drive them.</summary>
internal sealed class ObserverExtent
{
    /// <summary>The minutes for which the reading stays high, then low, and so on.</summary>
    private static readonly double[] Spells = [2000, 2000, 2000, 30, 30, 120, 120];

    public ObserverExtent(Study study)
    {
        var controller = new ObserverController(study);
        var sampleTime = study.Device.SampleTime.ToDouble();
        var estimate = controller.Initial;
        var minute = 0.0;
        foreach (var (index, spell) in Spells.Index())
        {
            for (var end = minute + spell; minute < end; minute += sampleTime)
            {
                estimate = controller.Step(estimate, minute, index % 2 == 0 ? double.MaxValue / 4 : 0).Next;
                Action = Action.Hull(estimate.Action);
                Insulin = Insulin.Hull(estimate.Insulin);
            }
        }
    }

    public Interval Action { get; } = 0;

    public Interval Insulin { get; } = 0;
}
