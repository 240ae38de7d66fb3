using System.CommandLine;
using System.Globalization;
using Gstc.Model;
using Gstc.Trials;

namespace Gstc.Cli;

/// <summary>What every command that reads a log takes.</summary>
internal sealed class LogArguments
{
    public const string Formats = "a CSV file, a Tidepool export, or a folder of Nightscout's JSON files";

    private readonly Option<DateOrder> dateOrder = SharedOptions.Choice<DateOrder>(
        "--date-order", "How to read a date such as 08/01/2024, where the log leaves that open.", order => order.Id());

    private readonly Option<GlucoseUnit> glucoseUnit = SharedOptions.Choice<GlucoseUnit>(
        "--glucose-unit", "The unit of the readings, where the log leaves that open.", unit => unit.Symbol());

    public Option[] Options => [dateOrder, glucoseUnit];

    public static Argument<string> Log() => new("LOG") { Description = $"One person's log: {Formats}." };

    public static Option<double> Allow() => SharedOptions.Parsed(
        "--allow",
        "PERCENT",
        "The share of the log's readings that may contradict the study. Default: 1.",
        LogAudit.UsualAllowance,
        "a per cent from 0 to under 100",
        text => (IsNumber(text.TrimEnd('%'), out var share) && share is >= 0 and < 100, share));

    public static bool IsNumber(string text, out double number) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out number);

    public PumpLog Load(Invocation run, string path) =>
        PumpLog.Load(path, new() { DateOrder = run.GetIfGiven(dateOrder), GlucoseUnit = run.GetIfGiven(glucoseUnit) });

    /// <summary>Null if the <paramref name="option"/> is absent. So must the <paramref name="others"/> be.</summary>
    public PumpLog? LoadIfGiven(Invocation run, Option<string?> option, params Option[] others)
    {
        if (run.Input(option) is { } path)
        {
            return Load(run, path);
        }

        return Options.Concat(others).FirstOrDefault(run.Has) is { } alone
            ? throw new InputException(alone.Name, "there is no log for it to apply to", $"Add {option.Name} LOG.")
            : null;
    }
}
