using System.CommandLine;
using Gstc.Evidence;
using Gstc.Model;
using Gstc.Properties;

namespace Gstc.Cli;

/// <summary><c>gstc tune</c>.</summary>
internal sealed class TuneCommand : GstcCommand
{
    private readonly Argument<string> studyFile = SharedOptions.Study();
    private readonly Option<string?> output = SharedOptions.Path(
        "--out", "Write the study with its new gains here, once it is certified. It may be STUDY itself.");
    private readonly Option<TuneGoal> goal = SharedOptions.Choice<TuneGoal>(
        "--for", "Which of the gains that certify are best. Default: margin, or time-in-range if the safe range has no top.", each => each.Id());

    private readonly Option<string?> protocol = SharedOptions.Path(
        "--protocol", "The meals on which time in range is simulated (TOML). Default: three days of the study's own.");

    private readonly Option<string?> chart = SharedOptions.Path("--chart", "Instead, chart the largest meal that tuned gains certify against the population's spread, as SVG.");
    private readonly Option<string?> cohort = SharedOptions.Path(
        "--cohort", "Tune each patient of this table in a study of their own. Then --out is a directory, and --timeout is for each.", "CSV");

    private readonly Option<SearchEffort> effort = SharedOptions.Effort("How much work each proof may take");
    private readonly Option<TimeSpan> timeout = SharedOptions.Timeout(600);
    private readonly Option<ulong> seed = SharedOptions.Seed();

    public TuneCommand()
        : base("tune", "Find gains that certify. Exits 0 if it does, 1 if no controller can, 2 if it finds none.") =>
        Accept(studyFile, output, goal, protocol, chart, cohort, effort, timeout, seed);

    public override int Run(Invocation run)
    {
        var (path, picture) = (run.Get(output), run.Get(chart));
        if (run.Input(cohort) is { } table)
        {
            InputException.Unless(picture is null, "--chart", "it is for a population, not for a table of patients", "Give --cohort or --chart, not both.");
            return CohortTuneRun.Run(run, new(run.Input(studyFile), table), path, OptionsOf(run), run.Input(protocol));
        }

        InputException.Unless(path is null || picture is null, "--chart", "it tunes for many spreads, so there is no one study to write", "Give --out or --chart, not both.");
        InputException.Unless(
            picture?.EndsWith(".svg", StringComparison.OrdinalIgnoreCase) != false, "--chart", "the chart is written as SVG", "Give a name that ends in .svg.");
        OutputFiles.CheckIsFile(path, "tuned.toml");
        InputException.Unless(
            picture is null || (!run.Has(protocol) && run.Get(goal) == TuneGoal.Margin), "--chart", "it tunes for the largest meal, not for time in range", "Leave out --for and --protocol.");
        var study = run.Input(studyFile);

        // Only the tuned study may take the place of the one that was read.
        OutputFiles.KeepApart([picture is null ? null : study, run.Input(protocol)], (output.Name, path), (chart.Name, picture));
        using var progress = run.Progress();
        var options = OptionsOf(run) with { Progress = progress };
        if (picture is not null)
        {
            var meals = Tuner.ChartMeals(Tuner.Load(study), options, run.Cancellation);
            progress.Clear();
            return Show(run, meals, study, picture);
        }

        var result = Tuner.TuneFile(study, options, run.Cancellation);
        progress.Clear();
        return Show(run, result, path);
    }

    private TuneOptions OptionsOf(Invocation run) => new()
    {
        Goal = run.GetIfGiven(goal),
        Protocol = run.Input(protocol) is { } timetable ? Protocol.Load(timetable) : null,
        Effort = run.Get(effort),
        Timeout = run.Get(timeout),
        Grace = run.Grace,
        Seed = run.Get(seed),
    };

    private static int Show(Invocation run, TuneResult result, string? path)
    {
        var certified = result.Verdict == Verdict.Certified;
        if (certified && path is not null)
        {
            result.Save(path);
        }

        var exitCode = run.PrintVerdict(result.Verdict, TuneText.Paragraphs(result));
        if (path is not null)
        {
            run.Print();
            run.Print(certified ? $"Wrote {path}" : "Nothing was written.");
        }

        run.PrintNext(
            !certified ? TuneText.Remedies(result)
            : path is null ? ["Add --out FILE to save the study with these gains, or copy them into it."]
            : [$"For the evidence: gstc certify {Shell.Quote(path)} --out DIR", $"To see how much room is left: gstc margins {Shell.Quote(path)}"]);
        run.Warn(TuneText.Warnings(result));
        run.WriteJson(result.ToJson());
        return exitCode;
    }

    private static int Show(Invocation run, MealChart meals, string study, string path)
    {
        run.Print("The largest meal that tuned gains certify, as patients differ more and more", Tone.Bold);
        run.Print();
        run.PrintFigures(meals.Rows, indent: "  ");
        AtomicFile.Write(path, meals.ToSvg());
        run.PrintWritten(path);
        run.PrintNext(
            meals.Cutoff != Cutoff.None && meals.Points.Count == 0
                ? $"No spread was reached. {meals.Cutoff.Remedy()}"
                : $"Put a spread and its certified meal in the study. {NextSteps.Tune(study)}");
        run.Warn(meals.Warnings);
        if (meals.TimedOut)
        {
            run.Warn("The time-out ended the work, so the widest spreads are missing or show only your own gains. Allow more time with --timeout.");
        }

        run.WriteJson(meals.ToJson());
        return meals.Cutoff == Cutoff.None ? ExitCode.Passed : ExitCode.Unknown;
    }
}
