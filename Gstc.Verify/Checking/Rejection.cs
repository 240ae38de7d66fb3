using System.Diagnostics.CodeAnalysis;

namespace Gstc.Verify.Checking;

/// <summary>How the checker turns a certificate down.</summary>
internal static class Rejection
{
    /// <exception cref="InvalidDataException">The <paramref name="condition"/> is false.</exception>
    public static void Unless([DoesNotReturnIf(false)] bool condition, string fault)
    {
        if (!condition)
        {
            throw new InvalidDataException(fault);
        }
    }
}
