using System.Globalization;
using System.Runtime.InteropServices;
using Microsoft.Z3;

namespace Gstc.Verify;

/// <summary>Finds Z3's native library and binds Microsoft.Z3's low-level calls to it.</summary>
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
                _ = Loaded.Value;
                return null;
            }
            catch (SolverUnavailableException fault)
            {
                return fault;
            }
        }
    }

    /// <summary>Opens the <paramref name="chosen"/> library, or without one the first that loads of the application's own and the system's.</summary>
    public static nint Open(string? chosen)
    {
        if (!string.IsNullOrEmpty(chosen))
        {
            // No other is tried: evidence must not come from a solver that the user set aside.
            return TryOpen(chosen) ?? throw new SolverUnavailableException(
                $"{Variable} is \"{chosen}\", which {(File.Exists(chosen) ? "is not a Z3 library that this machine can run" : "is not a file")}");
        }

        return Candidates().Select(TryOpen).FirstOrDefault(handle => handle is not null)
            ?? throw new SolverUnavailableException("neither the application nor the system has a library that this machine can run");
    }

    private static IEnumerable<string> Candidates()
    {
        var (system, names) = OperatingSystem.IsWindows() ? ("win", ["libz3.dll"])
            : OperatingSystem.IsMacOS() ? ("osx", ["libz3.dylib"])
            : ("linux", new[] { "libz3.so.4", "libz3.so" });
        var native = Path.Combine("runtimes", $"{system}-{RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant()}", "native");
        var own = Homes().SelectMany(home => new[] { home, Path.Combine(home, native) });

        // A bare name leaves the search to the system's loader, which does not look in Homebrew's folders.
        string[] shared = OperatingSystem.IsMacOS() ? ["", "/opt/homebrew/lib", "/usr/local/lib"] : [""];
        return own.Concat(shared).SelectMany(folder => names.Select(name => Path.Combine(folder, name)));
    }

    private static IEnumerable<string> Homes()
    {
        yield return AppContext.BaseDirectory;
        foreach (var type in new[] { typeof(Z3Library), typeof(Native) })
        {
            if (Path.GetDirectoryName(type.Assembly.Location) is { Length: > 0 } folder)
            {
                // F# Interactive loads an assembly where its package lies, in lib/<framework>/, two levels below runtimes/.
                yield return Path.GetFileName(Path.GetDirectoryName(folder)) == "lib" ? Path.Combine(folder, "..", "..") : folder;
            }
        }
    }

    private static nint? TryOpen(string path) =>
        NativeLibrary.TryLoad(path, out var handle) && NativeLibrary.TryGetExport(handle, nameof(Native.Z3_solver_from_string), out _) ? handle : null;

    private static string Bind()
    {
        var handle = Open(Environment.GetEnvironmentVariable(Variable));
        try
        {
            NativeLibrary.SetDllImportResolver(typeof(Native).Assembly, (name, _, _) => name == "libz3" ? handle : 0);
        }
        catch (InvalidOperationException)
        {
            // The application uses Microsoft.Z3 too and has bound it already. The version below is then that of its choice.
        }

        uint major = 0, minor = 0, build = 0, revision = 0;
        Native.Z3_get_version(ref major, ref minor, ref build, ref revision);
        return string.Create(CultureInfo.InvariantCulture, $"{major}.{minor}.{build}");
    }
}
