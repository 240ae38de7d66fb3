using Gstc.Model;

namespace Gstc.Trials;

/// <summary>With too little insulin S_G + X turns negative, and the Bergman model's glucose then grows until it overflows.</summary>
internal static class Divergence
{
    /// <summary>A value that has overflowed never comes back, so the last one tells.</summary>
    public static void Check(double lastGlucose, int patient, string controller)
    {
        if (!double.IsFinite(lastGlucose))
        {
            throw new InputException(
                null,
                FormattableString.Invariant($"under {controller}, the glucose of patient {patient} grows without bound, so it has no metrics"),
                "Check population.p3, population.s_g and device.pump_max, or shorten the protocol.");
        }
    }
}
