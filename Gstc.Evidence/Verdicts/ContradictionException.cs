namespace Gstc.Evidence;

/// <summary>A simulated trajectory does what a proof rules out. One of them is wrong, so there is no verdict.</summary>
public sealed class ContradictionException : Exception
{
    internal ContradictionException(string what)
        : base($"a proof and a trajectory contradict each other: {what}. This is a defect of gstc; trust neither, and report it with the study and the seed.")
    {
    }
}
