namespace Gstc.Evidence;

/// <summary>What ended work before it was done. It says nothing of the study.</summary>
internal enum Cutoff
{
    None,
    Time,
    Memory,
}

/// <summary>Cut-offs in words.</summary>
internal static class Cutoffs
{
    public static string NoResult => $"Lack of memory ended the work before it was done. {Cutoff.Memory.Remedy()}";

    /// <summary>Memory counts before time, since more time would not help.</summary>
    public static Cutoff Or(this Cutoff first, Cutoff second) => first > second ? first : second;

    /// <summary>The subject of a sentence such as "... ended the work."</summary>
    public static string Cause(this Cutoff cutoff) => cutoff == Cutoff.Memory ? "Lack of memory" : "The time-out";

    public static string Remedy(this Cutoff cutoff) => cutoff == Cutoff.Memory
        ? "Give gstc more memory: raise the container's limit or DOTNET_GCHeapHardLimit, or use a larger machine."
        : Advice.Wait;
}
