using static Gstc.Cli.Tests.ExportedDevice;

namespace Gstc.Cli.Tests;

public class ExportCommandTests
{
    private static readonly string Example = Repository.ExamplePath("population-50g");

    [Fact]
    public void The_header_has_the_hash_of_the_bundles_study_with_the_units_and_the_assumptions()
    {
        using var directory = new TemporaryDirectory();

        var json = GstcRun.Of("export", Example, "--out", directory["new/firmware"], "--json").Exits(0).Json;

        var header = File.ReadAllText(directory[$"new/firmware/{Header}"]);
        var hash = Sha256.Of(File.ReadAllBytes(Example));
        Assert.Equal(hash, json.GetProperty("study_sha256").GetString());
        Assert.Equal(["observer", "law"], json.GetProperty("parts").EnumerateArray().Select(part => part.GetString()));
        Assert.Equal(3, json.GetProperty("files").EnumerateArray().Count(file => File.Exists(file.GetString())));
        Assert.All(
            [hash, "not for therapy", "mg/dL, rates in mU/min", "A reading arrives every 5 min", "starts at rest"],
            words => Assert.Contains(words, header));
    }

    [SkippableFact]
    public void The_controller_has_no_variable_outside_a_function_and_needs_no_library()
    {
        using var device = new ExportedDevice(DeviceStudies.Text("guarded-filter"));

        Assert.Equal((0, ""), device.TryCompile("gcc", $"{Strict} -ffreestanding -fno-stack-protector -c {Source}"));

        // Code and constants only: nothing undefined, and no data.
        var kinds = device.Shell("nm -P gstc_controller.o | cut -d' ' -f2 | LC_ALL=C sort -u").Output;
        Assert.Equal("T\nr\nt\n", kinds);
    }

    [SkippableFact]
    public void A_name_stays_text_in_its_comment()
    {
        const string Name = @"a */ #error one /* ??/\n#error two *\\\n/ \u202E Zoë *??/";
        var study = DeviceStudies.Text("population-50g");
        var line = study.Split('\n').Single(each => each.StartsWith("name ="));
        using var device = new ExportedDevice(study.Replace(line, $"name = \"{Name}{new string('x', 300)}*\""));

        device.Compile("gcc");
        device.Compile("clang");
        var header = File.ReadAllText(device[Header]);
        Assert.Contains("a * / #error one / * ? ?/<U+000A>#error two", header);
        Assert.Contains("Zoë", header);
    }

    [SkippableTheory]
    [InlineData("-ffast-math", "fast arithmetic")]
    [InlineData("-ffinite-math-only", "fast arithmetic")]
    [InlineData("-fsingle-precision-constant", "constants_must_be_doubles")]
    [InlineData("-funsafe-math-optimizations", "fast arithmetic")]
    public void Flags_that_change_the_arithmetic_are_refused(string flag, string cause)
    {
        using var device = new ExportedDevice(DeviceStudies.Text("population-50g"));

        Assert.Contains(cause, device.TryCompile("gcc", $"{flag} -fsyntax-only {Source}").Output);
    }

    [SkippableFact]
    public void The_header_of_another_study_and_another_sample_time_are_refused()
    {
        using ExportedDevice device = new(DeviceStudies.Text("subject-1")), other = new(DeviceStudies.Text("steps"));

        var (exitCode, output) = device.Shell($"printf 'start 1 144 10\\nstep 0 100 10\\n' | {device.Compile()}");
        File.Copy(other[Header], device[Header], overwrite: true);

        Assert.Equal((1, "this controller was exported for another sample time\n"), (exitCode, output));
        Assert.Contains("another study", device.TryCompile("gcc", $"-fsyntax-only {Source}").Output);
    }

    [Fact]
    public void An_untouched_export_is_replaced_and_an_edited_or_foreign_file_stops_all_three()
    {
        using var device = new ExportedDevice(DeviceStudies.Text("subject-1"));
        GstcRun.Of("export", Example, "--out", device[""]).Exits(0);
        var header = File.ReadAllText(device[Header]);
        Assert.Contains(Sha256.Of(File.ReadAllBytes(Example)), header);

        device.Edit("main.c", "512", "1024");
        var edited = GstcRun.Of("export", device["study.toml"], "--out", device[""]).Exits(3);
        File.WriteAllText(device["main.c"], "int main(void) { return 0; }");
        GstcRun.Of("export", device["study.toml"], "--out", device[""]).Exits(3);

        Assert.Contains("main.c: gstc export did not write this file, or it has been edited", edited.Error);
        Assert.Equal(header, File.ReadAllText(device[Header]));
        Assert.Equal("int main(void) { return 0; }", File.ReadAllText(device["main.c"]));
    }

    [Fact]
    public void Bad_input_names_its_cause_and_writes_nothing()
    {
        using var directory = new TemporaryDirectory();
        var (continuous, file) = (Repository.ExamplePath("funnels-40g"), directory.Write("file", ""));

        Assert.Contains("no device", GstcRun.Of("export", continuous, "--out", directory["c"]).Exits(3).Error);
        Assert.Contains("--out", GstcRun.Of("export", Example).Exits(3).Error);
        Assert.Contains("is not a folder", GstcRun.Of("export", Example, "--out", file).Exits(3).Error);
        Assert.Equal([file], Directory.GetFileSystemEntries(directory.Root));
    }
}
