using System.Reflection;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace Gstc.Verify;

/// <summary>Where Z3's native library may lie, in the order in which it is tried.</summary>
internal static partial class Z3Locations
{
    /// <summary>The NuGet package that supplies the library for x64 Windows and macOS.</summary>
    public const string Package = "Microsoft.Z3";

    public static string PackageVersion { get; } =
        typeof(Z3Locations).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(entry => entry.Key == Package).Value!;

    /// <summary>"win", "osx" or "linux", as NuGet names this system.</summary>
    private static string ThisSystem => OperatingSystem.IsWindows() ? "win" : OperatingSystem.IsMacOS() ? "osx" : "linux";

    /// <summary>The application's own files, then names for the system's loader to search for, then files that it may not know.</summary>
    public static IEnumerable<string> Candidates()
    {
        var system = ThisSystem;
        var architecture = RuntimeInformation.ProcessArchitecture;
        var own = OwnFolders(system, architecture).SelectMany(folder => LibrariesIn(folder, system));
        var shared = SharedFolders(system, architecture).SelectMany(folder => LibrariesIn(folder, system));
        string[] names = system switch
        {
            "win" => ["libz3.dll"],
            "osx" => ["libz3.dylib"],
            _ => ["libz3.so.4", "libz3.so"],
        };
        return own.Concat(names).Concat(shared).Distinct();
    }

    /// <summary>The files in <paramref name="folder"/> that are named as Z3 is on <paramref name="system"/>, the highest version first.</summary>
    public static IEnumerable<string> LibrariesIn(string folder, string system)
    {
        string[] files;
        try
        {
            files = Directory.GetFiles(folder, "libz3.*");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return [];
        }

        return
            from file in files.Order(StringComparer.Ordinal)
            let name = LibraryName().Match(Path.GetFileName(file))
            where name.Groups[system].Success
            orderby VersionIn(name) descending
            select Path.GetFullPath(file);
    }

    /// <summary>The folders of the user's search path, and those into which package managers install.</summary>
    public static IEnumerable<string> SharedFolders(string system, Architecture architecture) => system switch
    {
        "win" => Folders(Environment.GetEnvironmentVariable("PATH")),

        // Homebrew on Apple silicon and on Intel, linked and not, then MacPorts.
        "osx" =>
        [
            .. Folders(Environment.GetEnvironmentVariable("DYLD_LIBRARY_PATH")),
            "/opt/homebrew/lib", "/opt/homebrew/opt/z3/lib", "/usr/local/lib", "/usr/local/opt/z3/lib", "/opt/local/lib",
        ],
        _ =>
        [
            .. Folders(Environment.GetEnvironmentVariable("LD_LIBRARY_PATH")),
            "/usr/local/lib64", "/usr/local/lib", $"/usr/lib/{Triplet(architecture)}", "/usr/lib64", "/usr/lib", "/home/linuxbrew/.linuxbrew/lib",
        ],
    };

    private static IEnumerable<string> OwnFolders(string system, Architecture architecture)
    {
        var native = Path.Combine("runtimes", $"{system}-{architecture.ToString().ToLowerInvariant()}", "native");
        return Homes().SelectMany(home => new[] { home, Path.Combine(home, native) });
    }

    private static IEnumerable<string> Homes()
    {
        yield return AppContext.BaseDirectory;
        if (Path.GetDirectoryName(typeof(Z3Locations).Assembly.Location) is not { Length: > 0 } folder)
        {
            yield break;
        }

        yield return folder;
        if (Path.GetFileName(Path.GetDirectoryName(folder)) == "lib")
        {
            // F# Interactive loads an assembly where NuGet keeps it: <packages>/<name>/<version>/lib/<framework>/.
            var ownPackage = Path.Combine(folder, "..", "..");
            yield return ownPackage;
            yield return Path.Combine(ownPackage, "..", "..", Package.ToLowerInvariant(), PackageVersion);
        }
    }

    /// <summary>A relative entry is left out, so that what is loaded does not depend on the current folder.</summary>
    private static IEnumerable<string> Folders(string? searchPath) => (searchPath ?? "").Split(Path.PathSeparator).Where(Path.IsPathFullyQualified);

    private static string Triplet(Architecture architecture) => architecture switch
    {
        Architecture.X64 => "x86_64-linux-gnu",
        Architecture.Arm64 => "aarch64-linux-gnu",
        Architecture.Arm => "arm-linux-gnueabihf",
        _ => $"{architecture.ToString().ToLowerInvariant()}-linux-gnu",
    };

    /// <summary>A <see cref="Version"/> has two to four parts, so a name's one or none are filled up with zeros.</summary>
    private static Version VersionIn(Match name)
    {
        var parts = name.Groups["part"].Captures.Select(part => part.Value);
        return Version.Parse(string.Join('.', parts.Concat(["0", "0"]).Take(4)));
    }

    [GeneratedRegex(@"^libz3(?:(?<linux>\.so)(?:\.(?<part>[0-9]{1,9}))*|(?:\.(?<part>[0-9]{1,9}))*(?<osx>\.dylib)|(?<win>\.dll))\z")]
    private static partial Regex LibraryName();
}
