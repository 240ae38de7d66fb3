namespace Gstc.Verify;

/// <summary>Z3's native library could not be loaded. The message says how to get it.</summary>
public sealed class SolverUnavailableException : Exception
{
    internal SolverUnavailableException(string problem)
        : base(
            $"Z3 cannot be loaded: {problem}. Install it (Debian and Ubuntu: apt-get install libz3-4; Fedora: dnf install z3-libs; macOS: brew install z3; "
            + $"or a release from https://github.com/Z3Prover/z3/releases), and if it is still not found, set {Z3Library.Variable} to the path of its "
            + "libz3.so, libz3.dylib or libz3.dll.")
    {
    }
}
