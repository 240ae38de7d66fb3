using System.Runtime.InteropServices;

namespace Gstc.Verify.Tests;

public sealed class Z3LibraryTests : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("gstc-z3-").FullName;

    /// <summary>The library that the build carries.</summary>
    private static string Carried
    {
        get
        {
            Skip.IfNot(File.Exists("/usr/bin/apt-get"), "Only a build on Debian or its kin carries Z3.");
            return Path.Combine(AppContext.BaseDirectory, "runtimes", $"linux-{RuntimeInformation.ProcessArchitecture}".ToLowerInvariant(), "native", "libz3.so.4");
        }
    }

    /// <summary>A small library that loads on Linux and is not Z3.</summary>
    private static string Stranger => Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "libSystem.Native.so");

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Theory]
    [InlineData("missing.so", "is not a file")]
    [InlineData("docs", "is not a file")]
    [InlineData("Gstc.sln", "is not a Z3 library")]
    public void AChosenLibraryThatDoesNotLoadSaysHowToGetZ3(string file, string problem)
    {
        var error = Assert.Throws<SolverUnavailableException>(() => Z3Library.OpenChosen(Repository.PathOf(file)));
        Assert.All([problem, "GSTC_Z3_LIBRARY", "apt-get install libz3-4"], part => Assert.Contains(part, error.Message));
    }

    [SkippableFact]
    public void OnDebianTheBuildCarriesTheLibraryWithItsLicence()
    {
        Assert.Contains("Microsoft Corporation", File.ReadAllText(Path.Combine(Path.GetDirectoryName(Carried), "libz3.LICENSE.txt")));
        Assert.NotEqual(0, Z3Library.OpenChosen(Carried));
    }

    [Theory]
    [InlineData("linux", "libz3.so.4.13.3.0 libz3.so.4.13 libz3.so.4.8 libz3.so.4 libz3.so")]
    [InlineData("osx", "libz3.4.15.dylib libz3.4.9.1.dylib libz3.dylib")]
    [InlineData("win", "libz3.dll")]
    public void VersionedNamesAreFoundWithTheHighestFirst(string system, string expected)
    {
        const string Libraries = "libz3.so libz3.so.4 libz3.so.4.8 libz3.so.4.13 libz3.so.4.13.3.0 libz3.dylib libz3.4.9.1.dylib libz3.4.15.dylib libz3.dll";
        const string Others = "libz3.a libz3java.so libz3.LICENSE.txt libz3.so.4.debug libz3.so.99999999999";
        foreach (var name in $"{Libraries} {Others}".Split(' '))
        {
            Write(name, []);
        }

        Assert.Equal(expected.Split(' '), Z3Locations.LibrariesIn(folder, system).Select(Path.GetFileName));
        Assert.Empty(Z3Locations.LibrariesIn(Path.Combine(folder, "missing"), system));
    }

    [Theory]
    [InlineData("linux", Architecture.X64, "/usr/lib64")]
    [InlineData("linux", Architecture.Arm64, "/usr/lib/aarch64-linux-gnu")]
    [InlineData("osx", Architecture.Arm64, "/opt/homebrew/lib")]
    [InlineData("osx", Architecture.X64, "/usr/local/lib")]
    public void ThePackageManagersFoldersAreSearched(string system, Architecture architecture, string expected) =>
        Assert.Contains(expected, Z3Locations.SharedFolders(system, architecture));

    [SkippableFact]
    public void ACandidateThatCannotBeUsedGivesWayToTheNext()
    {
        File.CreateSymbolicLink(Path.Combine(folder, "libz3.so.4.13"), Carried);
        Write("libz3.so.4.15", new byte[100]);
        File.Copy(Stranger, Path.Combine(folder, "libz3.so.4.14"));
        Assert.Equal(Z3Library.OpenChosen(Carried), Z3Library.OpenFirst(Z3Locations.LibrariesIn(folder, "linux")));
    }

    [SkippableFact]
    public void WhenNoneLoadsEachThatExistsHasItsReason()
    {
        Skip.IfNot(File.Exists("/usr/bin/apt-get") && Environment.Is64BitProcess, "The reasons are those of glibc.");
        const int MachineField = 18;
        var whole = File.ReadAllBytes(Stranger);
        var foreign = whole.ToArray();
        foreign[MachineField] = 2;
        var orphan = whole.ToArray();
        "libq.so.6"u8.CopyTo(orphan.AsSpan(orphan.AsSpan().IndexOf("libc.so.6"u8)));
        (string Path, string Reason)[] broken =
        [
            (Write("zeros", new byte[100]), "invalid ELF header"),
            (Write("empty", []), "file too short"),
            (Write("half", whole[..(whole.Length / 2)]), "cut short"),
            (Write("foreign", foreign), "another processor"),
            (Write("orphan", orphan), "libq.so.6: cannot open"),
            (Write("stranger", whole), "lacks the function Z3_"),
        ];

        string[] candidates = ["libabsent.so", Path.Combine(folder, "absent"), .. broken.Select(file => file.Path)];
        var message = Assert.Throws<SolverUnavailableException>(() => Z3Library.OpenFirst(candidates)).Message;

        Assert.All(broken, file => Assert.Matches($"{Path.GetFileName(file.Path)}\" \\([^\"]*{file.Reason}", message));
        Assert.Contains("apt-get install libz3-4", message);
        Assert.All(["absent", "LD_DEBUG", "\n"], noise => Assert.DoesNotContain(noise, message));
    }

    [Fact]
    public void WithNoCandidateTheMessageSaysThatThereIsNone()
    {
        var error = Assert.Throws<SolverUnavailableException>(() => Z3Library.OpenFirst(["libabsent.so"]));
        Assert.Contains("neither the application nor the system", error.Message);
    }

    private string Write(string name, byte[] bytes)
    {
        var path = Path.Combine(folder, name);
        File.WriteAllBytes(path, bytes);
        return path;
    }
}
