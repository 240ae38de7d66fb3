using System.CommandLine;
using Gstc.Evidence;
using Gstc.Model;
using Gstc.Trials;
using static System.FormattableString;

namespace Gstc.Cli;

/// <summary><c>gstc init</c>.</summary>
internal sealed class InitCommand : GstcCommand
{
    private readonly Argument<string> file = new("FILE") { Description = "The study file to create. Default: study.toml.", DefaultValueFactory = _ => "study.toml" };
    private readonly Option<string?> logFile = SharedOptions.Path(
        "--log", $"Write a guarded study from this person's doses: {LogArguments.Formats}.", "LOG");

    private readonly Option<double> isf = SharedOptions.Parsed(
        "--isf",
        "MG_DL",
        "How far one unit lowers their glucose. Default: 1800 over their units a day.",
        0.0,
        "a number of mg/dL from 1 to 2000",
        text => (LogArguments.IsNumber(text, out var fall) && fall is >= 1 and <= 2000, fall));

    private readonly LogArguments logs = new();

    public InitCommand()
        : base("init", "Write a commented study: one that certifies, or one from a log. Never overwrites a file.") =>
        Accept(file, [logFile, isf, .. logs.Options]);

    public override int Run(Invocation run)
    {
        var path = run.Get(file);
        if (logs.LoadIfGiven(run, logFile, isf) is { } log)
        {
            return FromLog(run, path, log);
        }

        StarterStudy.Save(path);
        run.Print($"Wrote {path}, a study that certifies. Put in your own patients, device and gains, then run: gstc certify {Shell.Quote(path)}");
        run.WriteJson(json =>
        {
            json.WriteNumber("format", 1);
            json.WriteString("file", path);
        });
        return ExitCode.Passed;
    }

    private static IEnumerable<string> Warnings(DoseStudy made, double? isf)
    {
        if (made.Doses.IsPulsed)
        {
            yield return "Frequent small boluses were counted as basal insulin, up to the median of all insulin in an "
                + "hour. If some were for food, i_b is too high, which is unsafe.";
        }

        if (made.LowerReadings > DoseStudy.HighestRest)
        {
            yield return Invariant($"Most readings are above {made.LowerReadings} mg/dL, perhaps from food, so g_b ")
                + Invariant($"was capped at {DoseStudy.HighestRest}. If the person rests lower, the study is unsafe.");
        }

        if (made.Audit.Days < 5)
        {
            yield return Invariant($"Only {made.Audit.Days:F1} days of readings count, which may be unusual ones.");
        }

        if (isf < made.ByRule / 1.5)
        {
            yield return Invariant($"--isf makes insulin far weaker than the {made.ByRule:F0} mg/dL that the doses ")
                + "suggest. If that is wrong, a certified guard allows severe lows, and no audit will show it.";
        }

        if (!AuditText.MayHaveGuard(made.Audit))
        {
            yield return "Some patients of this study may fall below its limit even with the pump off, so it will not "
                + "be certified. Its uptake is too high for that, or its g_b too low.";
        }
    }

    private int FromLog(Invocation run, string path, PumpLog log)
    {
        run.Warn(log.Warnings);
        var made = new DoseStudy(log.Rows, log.GlucoseUnit, run.GetIfGiven(isf), run.Cancellation);
        StarterStudy.SaveNew(path, made.Text);

        var (study, doses, warnings) = (made.Audit.Study, made.Doses, Warnings(made, run.GetIfGiven(isf)).ToList());
        string[] limits = [AuditText.Strength(study), AuditText.Limit, AuditText.NoDoses];
        run.Print(Invariant($"Wrote {path}, a guarded study from {doses.Days:F1} days of doses."));
        run.Print();
        run.PrintTable(
            [
                ["Insulin", Invariant($"{doses.Daily:F1} U a day, with a basal rate of {doses.Basal * 0.06:F2} U/h")],
                ["Glucose", $"rests at {Wording.Level(study.Population.GB.Nominal.ToDouble(), study.GlucoseUnit)}"],
                ["Uptake", $"{AuditText.Uptake(made.Audit.Uptake!.Value, study)}, with which "
                    + $"{AuditText.Share(made.Audit)} of the readings contradict the study"],
            ],
            indent: "  ");
        run.Print(Summary.Section("What the log cannot show", limits));
        run.Warn(warnings);
        run.PrintNext(
            $"Put in your own device, and then run: gstc certify {Shell.Quote(path)}",
            $"Hold it against days that it has not seen: gstc audit {Shell.Quote(path)} LOG");
        run.WriteJson(json =>
        {
            json.WriteNumber("format", 1);
            json.WriteString("file", path);
            json.WriteNumber("days", doses.Days);
            json.WriteNumber("daily_units", doses.Daily);
            json.WriteNumber("isf", study.Evidence.Insulin!.Isf.ToDouble());
            json.WriteNumber("uptake", study.Population.Uptake.ToDouble());
            json.WriteNumber("contradicted", made.Audit.Contradicted);
            json.WriteStrings("notes", limits);
            json.WriteStrings("warnings", [.. log.Warnings, .. warnings]);
        });
        return ExitCode.Passed;
    }
}
