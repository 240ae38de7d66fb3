using System.Globalization;
using Gstc.Trials;

namespace Gstc.Evidence.Tests.Fitting;

/// <summary>Logs of Kanderian's subject 1, and ways to spoil them.</summary>
internal static class Logs
{
    public const int Glucose = 1, Basal = 2, Bolus = 3, Carbs = 4, RowsADay = 288;

    public static readonly Study Subject = EditedExample.Load("subject-1");

    private static readonly Lazy<LogFit> FitOfWeek = new(() => Fit(Week));

    public static string Week { get; } = SimulatedLog.Run(Subject).ToCsv();

    public static LogFit WeekFit => FitOfWeek.Value;

    public static LogFit Fit(string log, string name = "week.csv") => LogFit.Of(PumpLog.Parse(log, fileName: name));

    /// <summary>The log with a new value in one column of each row that has one there.</summary>
    public static string With(this string log, int column, Func<int, double, double> change) => string.Join('\n', log.TrimEnd().Split('\n').Select((line, index) =>
    {
        var cells = line.TrimEnd().Split(',');
        if (index > 0 && cells[column].Length > 0)
        {
            cells[column] = change(index - 1, double.Parse(cells[column], CultureInfo.InvariantCulture)).ToString("0.###", CultureInfo.InvariantCulture);
        }

        return string.Join(',', cells);
    }));
}
