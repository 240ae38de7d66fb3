using System.Collections.Concurrent;
using System.Text.Json;

namespace Gstc.Evidence.Tests;

/// <summary>The search is replaced by one that does what the patient's id says, so these test all that is around it.</summary>
public sealed class CohortTunerTests : IDisposable
{
    private readonly TemporaryDirectory temporary = new();

    private static Certification Sound => Results.Of("nominal-70g");

    private string Out => temporary["out"];

    public void Dispose() => temporary.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void No_failure_loses_another_patient(int threads)
    {
        Directory.CreateDirectory(temporary["out/folder.toml"]);
        var result = Run(TunerOf("id,g_b\nfirst,80\nthrows,80\nslow,80\nhuge,1990\nfolder,80\nblocked,80\noutside,80\n=last,80", threads));
        Assert.Equal("certified error unknown error error error refuted certified", string.Join(' ', result.Patients.Select(patient => patient.Label)));
        Assert.Equal(Verdict.Refuted, result.Verdict);
        Assert.Equal(["_=last.toml", "blocked.toml", "first.toml", "summary.csv"], Files(Out));
        Assert.Equal([Sound.Study.Source, "another's"], [File.ReadAllText(result.Patients[0].File), File.ReadAllText(temporary["out/blocked.toml"])]);
        Assert.IsType<ArithmeticException>(result.Patients[1].Error);
        Assert.Contains("table.csv:5: population.g_b: for patient \"huge\"", result.Patients[3].Error.Message);

        var lines = File.ReadAllLines(temporary["out/summary.csv"]);
        Assert.Equal(result.ToCsv().TrimEnd().Split('\n'), lines);
        Assert.Equal("id,verdict,proved_low,time_in_range,basal_time_in_range,insulin_per_day,file,reason", lines[0]);
        Assert.StartsWith("slow,unknown,,,,,,The time-out", lines[3]);
        Assert.StartsWith("'=last,certified,7", lines[8]);
        Assert.EndsWith(",_=last.toml,", lines[8]);

        var json = JsonDocument.Parse(result.ToJson()).RootElement;
        Assert.Equal(Sound.ProvedGlucose.Value.Low, json.GetProperty("mean").GetProperty("proved_low").GetDouble());
        Assert.Equal("certified", json.GetProperty("patients")[5].GetProperty("tuning").GetProperty("verdict").GetString());
    }

    [Fact]
    public void As_many_patients_run_at_once_as_there_are_threads_and_each_has_the_whole_time_out()
    {
        using var together = new Barrier(3);
        var timeouts = new ConcurrentBag<TimeSpan>();
        var progress = new Reports();
        var tuner = TunerOf("id,g_b\na,80\nb,81\nc,82", 3, (_, options, stop) =>
        {
            options.Progress.Report("searching");
            Assert.True(together.SignalAndWait(TimeSpan.FromMinutes(1), stop));
            timeouts.Add(options.Timeout);
        });
        Assert.Equal(Verdict.Certified, tuner.Run(null, new() { Timeout = TimeSpan.FromSeconds(7), Progress = progress }, default).Verdict);
        Assert.Equal([7, 7, 7], timeouts.Select(timeout => timeout.TotalSeconds));
        Assert.Contains("0 of 3 patients done; b: searching", progress);
        Assert.StartsWith("3 of 3 patients done", progress.Last());
        Assert.Equal(["study.toml", "table.csv"], Files(temporary.Root));
    }

    [Fact]
    public void A_run_that_is_stopped_keeps_its_own_files_and_leaves_no_earlier_one_in_their_place()
    {
        string[] earlier = ["A.toml", "b.toml", "slow.toml", "summary.csv"];
        Array.ForEach([.. earlier, "gone.toml", "earlier-1/b.toml"], name => temporary.Write($"out/{name}", name));
        using var interrupt = new CancellationTokenSource();
        var tuner = TunerOf("id,g_b\na,80\nslow,80\nb,81", 1, (id, _, stop) =>
        {
            if (id == "b")
            {
                interrupt.Cancel();
                stop.ThrowIfCancellationRequested();
            }
        });
        var folder = tuner.Reserve(Out);
        Assert.Throws<OperationCanceledException>(() => tuner.Run(folder, new(), interrupt.Token));
        Assert.Equal(["a.toml", "gone.toml", "summary.csv"], Files(Out));
        Assert.Equal(earlier, earlier.Select(name => File.ReadAllText(temporary[$"out/earlier-2/{name}"])));
        Assert.StartsWith("b,unfinished,", File.ReadAllLines(temporary["out/summary.csv"])[3]);
        Assert.Collection(folder.Warnings, moved => Assert.Matches("Moved 4 files .*earlier-2", moved), others => Assert.Contains("also holds \"gone.toml\"", others));
    }

    [Theory]
    [InlineData("study", "table.csv")]
    [InlineData("STUDY", "table.csv")]
    [InlineData("a", "summary.csv")]
    public void No_input_is_replaced(string id, string table)
    {
        var study = temporary.Write("study.toml", EditedExample.Text("nominal-70g"));
        var error = Assert.Throws<InputException>(() => CohortTuner.TuneFiles(study, temporary.Write(table, $"id,g_b\n{id},80"), temporary["."]));
        Assert.Contains("reads that file", error.Problem);
        Assert.Equal(2, Directory.GetFileSystemEntries(temporary.Root).Length);
    }

    [Fact]
    public void A_summary_that_cannot_be_written_loses_no_study()
    {
        Directory.CreateDirectory(temporary["out/summary.csv"]);
        var result = Run(TunerOf("id,g_b\na,80\nb,81", 1));
        Assert.Equal(temporary["out/summary.csv"], result.SummaryError.File);
        Assert.Equal(["a.toml", "b.toml"], Files(Out));
    }

    [Fact]
    public void Every_id_gets_a_file_name_of_its_own_inside_the_directory()
    {
        (string Id, string Stem)[] cases =
        [
            ("adult#001", "adult#001"), ("Zoë Li", "Zoë Li"), ("ZOË LI", "ZOË LI-2"), ("a/b", "a_b-2"), ("a_b", "a_b"), ("..", "_.."), ("../x", "_.._x"),
            ("C:\\x\n", "C__x_"), ("Ann", "Ann"), ("ANN", "ANN-3"), ("ann-2", "ann-2"), ("con", "_con"), ("COM1.x", "_COM1.x"), ("connie", "connie"), ("-rf", "_-rf"),
            ("\uFFFE\u202E", "__"), (new string('é', 300), new string('é', 60)), (new string('é', 301), new string('é', 60) + "-2"),
        ];
        Assert.Equal(cases.Select(each => each.Stem + ".toml"), StudyFileNames.Of([.. cases.Select(each => each.Id)]));

        var result = Run(TunerOf("id,g_b\n../x,80", 1));
        Assert.Equal(temporary["out/_.._x.toml"], result.Patients[0].File);
        Assert.Contains(result.Warnings, warning => warning.Contains("\"../x\" gets another name"));
    }

    [Theory]
    [InlineData("=1+1")]
    [InlineData("+a")]
    [InlineData("-a")]
    [InlineData("@a")]
    [InlineData("'=a")]
    [InlineData("\t=a")]
    [InlineData(" +a")]
    [InlineData("\u00A0=a")]
    [InlineData("\u3000@a")]
    [InlineData("a\tb\r")]
    public void The_summary_can_name_every_file_without_an_escape(string id)
    {
        var name = Assert.Single(StudyFileNames.Of([id]));
        Assert.Equal(name, ((CsvCell)name).Written);
        Assert.DoesNotMatch("^'", name);
    }

    private static IEnumerable<string> Files(string directory) => Directory.GetFiles(directory).Select(Path.GetFileName).Order(StringComparer.Ordinal);

    private CohortTuning Run(CohortTuner tuner) => tuner.Run(tuner.Reserve(Out), new(), default);

    private CohortTuner TunerOf(string table, int threads, Action<string, TuneOptions, CancellationToken> before = null)
    {
        var study = temporary.Write("study.toml", EditedExample.Text("population-50g"));
        return new(study, temporary.Write("table.csv", table)) { Threads = threads, Search = Search };

        TuneResult Search(string text, TuneOptions options, CancellationToken stop)
        {
            var own = Study.Parse(text);
            var id = own.Name.Split(' ')[^1];
            before?.Invoke(id, options, stop);
            if (id == "blocked")
            {
                temporary.Write("out/blocked.toml", "another's");
            }

            return new(id switch
            {
                "throws" => throw new AggregateException(new ArithmeticException()),
                "slow" => new TuneFindings(own) { Cutoff = Cutoff.Time },
                "outside" => new TuneFindings(own) { StartsOutside = true },
                _ => new TuneFindings(own) { Certification = Sound },
            });
        }
    }

    private sealed class Reports : ConcurrentQueue<string>, IProgress<string>
    {
        public void Report(string value) => Enqueue(value);
    }
}
