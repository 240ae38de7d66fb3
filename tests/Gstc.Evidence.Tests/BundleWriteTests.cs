using System.Globalization;
using System.Text;
using System.Text.Json;

namespace Gstc.Evidence.Tests;

public sealed class BundleWriteTests : IDisposable
{
    private static readonly Dictionary<string, string> Old = Small("old", "counterexample.json", "proofs/a.smt2"), New = Small("new", "invariant.bin", "proofs/b.smt2");
    private readonly TemporaryDirectory temporary = new();

    private string Target => temporary["out"];

    public void Dispose() => temporary.Dispose();

    [Theory]
    [InlineData("nominal-70g")]
    [InlineData("funnels-overloaded")]
    public void The_same_study_and_seed_give_the_same_bytes_in_any_culture(string example)
    {
        var (expected, culture) = (Results.Files(example), CultureInfo.CurrentCulture);
        var odd = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (odd.NumberFormat.NumberDecimalSeparator, odd.NumberFormat.NegativeSign, odd.NumberFormat.NumberGroupSeparator) = (",", "~", ".");
        try
        {
            CultureInfo.CurrentCulture = odd;
            var again = Bundle.Files(Certifier.Certify(EditedExample.Load(example)), DateTimeOffset.UnixEpoch);
            Assert.Equal(expected.Keys, again.Keys);
            Assert.All(expected, file => Assert.Equal(Encoding.Latin1.GetString(file.Value), Encoding.Latin1.GetString(again[file.Key])));
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }

    [Fact]
    public void Provenance_has_the_date_and_the_versions()
    {
        var provenance = JsonElement.Parse(Results.Files("nominal-70g")["provenance.json"]);
        Assert.Equal("1970-01-01T00:00:00Z", provenance.GetProperty("date").GetString());
        Assert.All(["tool", "solver"], name => Assert.Matches(@"^\d+\.\d+", provenance.GetProperty(name).GetString()));
        Assert.All(["Tomlyn", "FsCheck", "Microsoft.Z3"], name => Assert.Matches(@"^\d+\.\d+", provenance.GetProperty("packages").GetProperty(name).GetString()));
        Assert.Equal(new DateTimeOffset(2001, 9, 9, 1, 46, 40, TimeSpan.Zero), Provenance.DateOf("1000000000"));
        Assert.All(["yesterday", "-1", "99999999999999"], epoch => Assert.Throws<InputException>(() => Provenance.DateOf(epoch)));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_new_bundle_replaces_all_of_the_old_one_and_nothing_else(bool shared)
    {
        Write(Old);
        Dictionary<string, string> theirs = shared ? new() { ["notes.txt"] = "mine", ["proofs/mine.smt2"] = "mine", [".git/HEAD"] = "mine" } : [];
        theirs.ToList().ForEach(file => temporary.Write("out/" + file.Key, file.Value));
        Write(New);
        Assert.Equal(New.Concat(theirs).ToDictionary(), Read());
        Assert.Equal([Target], Directory.GetFileSystemEntries(temporary.Root));
    }

    [Fact]
    public void A_file_that_somebody_added_to_the_list_of_hashes_is_still_theirs()
    {
        Write(Small("old", "notes.txt"));
        Write(New);
        Assert.Equal("old notes.txt", Read()["notes.txt"]);
        Assert.Equal(Sha256.Of("old notes.txt"), Manifest.Read(Target)["notes.txt"]);
    }

    [Theory]
    [InlineData("report.html", false)]
    [InlineData("report.html", true)]
    [InlineData("result.json", false)]
    [InlineData("provenance.json", false)]
    [InlineData("counterexample.json", true)]
    [InlineData("proofs/pump.smt2", false)]
    public void An_edit_to_any_file_of_a_bundle_is_never_lost(string name, bool relisted)
    {
        var files = new Dictionary<string, byte[]>(Results.Files("too-weak"));
        files[name] = [.. files[name], .. "A note."u8];
        if (relisted)
        {
            files.Relist();
        }

        new BundleDirectory(Target).Write(files);
        Assert.Contains($"{name} has been edited", Assert.Throws<InputException>(() => Bundle.Reserve(EditedExample.Load("too-weak"), null, Target)).Message);
        Assert.Throws<InputException>(() => Write(New));
        Assert.EndsWith("A note.", Read()[name]);
    }

    [SkippableTheory]
    [InlineData("/proc/gstc/out")]
    [InlineData("/sys")]
    public void A_directory_that_cannot_be_written_is_refused_before_the_work(string directory)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "It needs a directory that not even root can write.");
        Assert.Contains("cannot be written", Assert.Throws<InputException>(() => Bundle.Reserve(EditedExample.Load("too-weak"), null, directory)).Message);
    }

    [Theory]
    [InlineData("study.toml", false)]
    [InlineData("SHA256SUMS", false)]
    [InlineData("proofs", false)]
    [InlineData("study.toml", true)]
    [InlineData("invariant.bin", true)]
    public void Somebody_elses_file_is_never_replaced(string name, bool inBundle)
    {
        if (inBundle)
        {
            Write(Old);
        }

        temporary.Write("out/" + name, "mine");
        var before = Read();
        Assert.Contains(name, Assert.Throws<InputException>(() => Write(New)).Message);
        Assert.Equal(before, Read());
    }

    [Fact]
    public void A_bundles_own_study_can_be_edited_and_certified_in_place()
    {
        Write(Old);
        temporary.Write("out/study.toml", New["study.toml"]);
        Write(New);
        Assert.Equal(New, Read());
    }

    [SkippableFact]
    public void At_every_instant_the_directory_holds_the_old_bundle_or_the_new()
    {
        Skip.IfNot(DirectorySwap.Try(Directory.CreateDirectory(temporary["a"]).FullName, Directory.CreateDirectory(temporary["b"]).FullName), "Directories cannot be exchanged here.");
        Write(Old, () => Assert.False(Directory.Exists(Target)));
        Write(New, () => Assert.Equal(Old, Read()));
        Assert.Equal(New, Read());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_disk_that_fails_at_any_step_leaves_the_old_bundle_or_all_of_the_new(bool shared)
    {
        for (var (failAt, finished) = (0, false); !finished; failAt++)
        {
            Write(Old);
            Dictionary<string, string> theirs = shared ? new() { ["notes.txt"] = "mine" } : [];
            theirs.ToList().ForEach(file => temporary.Write("out/" + file.Key, file.Value));
            var steps = 0;
            var error = Record.Exception(() => Write(New, () => _ = steps++ < failAt ? 0 : throw new IOException("No space left on device")));
            finished = error is null;
            Assert.True(finished || error.Message.Contains("No space left"));

            var moving = Directory.Exists(temporary["out/.gstc-pending"]);
            if (moving)
            {
                Assert.Contains("Run gstc certify --out again", Bundle.Check(Target).Problems[0]);
                new BundleDirectory(Target).Reserve(Encoded(New));
            }

            Assert.Equal((finished || moving ? New : Old).Concat(theirs).ToDictionary(), Read());
            Assert.Equal([Target], Directory.GetFileSystemEntries(temporary.Root));
        }
    }

    [SkippableFact]
    public void A_link_to_a_directory_stays_a_link()
    {
        Skip.If(OperatingSystem.IsWindows(), "Links need a privilege on Windows.");
        Directory.CreateSymbolicLink(Target, Directory.CreateDirectory(temporary["real"]).FullName);
        Write(New);
        Assert.NotNull(new DirectoryInfo(Target).LinkTarget);
        Assert.Equal(New["result.json"], File.ReadAllText(temporary["real/result.json"]));
    }

    private static Dictionary<string, string> Small(string version, params string[] names)
    {
        var files = names.Concat(["study.toml", "result.json"]).ToDictionary(name => name, name => $"{version} {name}");
        files["SHA256SUMS"] = Manifest.Write(files.Select(file => (file.Key, Sha256.Of(file.Value))));
        return files;
    }

    private static Dictionary<string, byte[]> Encoded(Dictionary<string, string> files) => files.ToDictionary(file => file.Key, file => Encoding.UTF8.GetBytes(file.Value));

    private void Write(Dictionary<string, string> files, Action beforeStep = null) => new BundleDirectory(Target) { BeforeStep = beforeStep ?? (() => { }) }.Write(Encoded(files));

    private Dictionary<string, string> Read() =>
        Directory.GetFiles(Target, "*", SearchOption.AllDirectories).ToDictionary(path => Path.GetRelativePath(Target, path).Replace('\\', '/'), File.ReadAllText);
}
