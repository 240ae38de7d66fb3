using System.Globalization;
using System.Runtime.InteropServices;

namespace Gstc.Verify;

/// <summary>Chooses Z3's native library, once for the process, and binds <see cref="Z3Api"/> to it.</summary>
internal static class Z3Library
{
    public const string Variable = "GSTC_Z3_LIBRARY";

    private static readonly Lazy<string> Loaded = new(Bind);

    /// <summary>The version of the library, which is loaded on first use.</summary>
    /// <exception cref="SolverUnavailableException">It cannot be.</exception>
    public static string Version => Loaded.Value;

    /// <summary>Why the library cannot be loaded, or null if it can.</summary>
    public static SolverUnavailableException? Fault
    {
        get
        {
            try
            {
                Load();
                return null;
            }
            catch (SolverUnavailableException fault)
            {
                return fault;
            }
        }
    }

    /// <summary>Must come before any call of <see cref="Z3Api"/>.</summary>
    /// <exception cref="SolverUnavailableException">The library cannot be loaded.</exception>
    public static void Load() => _ = Loaded.Value;

    /// <summary>Opens the library that the user chose. No other is tried: evidence must not come from a solver that they set aside.</summary>
    public static nint OpenChosen(string chosen)
    {
        // The system's loader would look for a name without a folder everywhere but in the current one.
        var exists = File.Exists(chosen);
        var attempt = LoadAttempt.Of(exists ? Path.GetFullPath(chosen) : chosen, Z3Api.Functions);
        if (attempt.Handle != 0)
        {
            return attempt.Handle;
        }

        var problem = attempt.Found ? $"is not a Z3 library that this machine can run ({attempt.Reason})" : "is not a file";
        throw new SolverUnavailableException($"{Variable} is \"{chosen}\", which {problem}. No other library is tried while that is set");
    }

    /// <summary>Opens the first of <paramref name="candidates"/> that loads and has every function.</summary>
    public static nint OpenFirst(IEnumerable<string> candidates)
    {
        var failures = new List<string>();
        foreach (var candidate in candidates)
        {
            var attempt = LoadAttempt.Of(candidate, Z3Api.Functions);
            if (attempt.Handle != 0)
            {
                return attempt.Handle;
            }

            if (attempt.Found)
            {
                failures.Add($"\"{candidate}\" ({attempt.Reason})");
            }
        }

        throw new SolverUnavailableException(
            failures.Count == 0 ? "neither the application nor the system has its library" : $"this machine cannot run {string.Join(", nor ", failures)}");
    }

    private static string Bind()
    {
        var chosen = Environment.GetEnvironmentVariable(Variable);
        var handle = string.IsNullOrEmpty(chosen) ? OpenFirst(Z3Locations.Candidates()) : OpenChosen(chosen);
        NativeLibrary.SetDllImportResolver(typeof(Z3Api).Assembly, (name, _, _) => name == Z3Api.Library ? handle : 0);

        Z3Api.Z3_get_version(out var major, out var minor, out var build, out _);
        return string.Create(CultureInfo.InvariantCulture, $"{major}.{minor}.{build}");
    }
}
