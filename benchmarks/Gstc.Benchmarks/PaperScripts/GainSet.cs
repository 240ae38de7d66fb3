using System.Globalization;
using Gstc.Model;
using Gstc.Tests;
using Gstc.Trials;
using Gstc.Verify.Tuning;

namespace Gstc.Benchmarks;

/// <summary>The search behind one study in <c>examples/paper</c>. It takes all but the searched values from that file, and never starts from them.</summary>
/// <param name="Name">The file's name without its extension.</param>
/// <param name="Settings">The ranges of the six gains in the order of <see cref="With"/>, and then perhaps of the observer's P2 and n.</param>
/// <param name="Cost">What the search lowers. It is called from several threads at once.</param>
internal sealed record GainSet(string Name, Setting[] Settings, Func<Study, double> Cost)
{
    private const int GainCount = 6;

    /// <summary>The generations of <see cref="Evolution"/>; null for the search that tunes the baselines.</summary>
    public int? Generations { get; init; }

    public string Path => Repository.ExamplePath("paper/" + Name);

    /// <summary>The text of the file with the best values tried, and its comments as they are.</summary>
    public string Search()
    {
        var stored = Study.Load(Path);
        var best = Generations is { } generations ? Evolve(generations, CostOf) : SettingSearch.Minimise(Settings, CostOf);
        var text = ControllerTable.Rewrite(stored.Source, With(stored, best).Gains);
        foreach (var (setting, value) in Settings.Zip(best).Skip(GainCount))
        {
            text = WithEstimatorValue(text, setting.Key, value);
        }

        return text;

        double CostOf(double[] values) => Cost(With(stored, values));
    }

    private static Study With(Study study, double[] values)
    {
        var ramp = new Bounds(Math.Round(values[0]), Math.Round(values[0] + values[1]));
        var gains = new Gains(values[2], values[3], Funnel.Constant(values[4]), Funnel.Constant(values[5]), ramp);
        var estimator = values[GainCount..] is [var p2, var n] ? new ObserverEstimator(new(p2: p2, n: n)) : study.Estimator;
        return study.With(estimator: estimator, gains: gains);
    }

    private static string WithEstimatorValue(string text, string key, double value)
    {
        var table = TomlSyntax.Parse(text, null).Tables.Single(each => TomlSyntax.Names(each.Name) is ["estimator"]);
        var written = table.Items.Single(pair => TomlSyntax.Names(pair.Key)[0] == key).Value!.Span;
        return text[..written.Offset] + value.ToString(CultureInfo.InvariantCulture) + text[(written.End.Offset + 1)..];
    }

    /// <summary>From the middle of each logarithmic range. Costs are compared in the order drawn, so the number of cores changes nothing.</summary>
    private double[] Evolve(int generations, Func<double[], double> cost)
    {
        var evolution = new Evolution(new double[Settings.Length], 0.5, new SeededRandom(1UL));
        var start = ValuesAt(evolution.Mean);
        List<(double[] Values, double Cost)> tried = [(start, cost(start))];
        for (var generation = 0; generation < generations; generation++)
        {
            evolution.Advance(points =>
            {
                var candidates = Array.ConvertAll(points, ValuesAt);
                var costs = candidates.AsParallel().AsOrdered().Select(cost).ToArray();
                tried.AddRange(candidates.Zip(costs));
                return Array.ConvertAll(costs, each => -each);
            });
        }

        return tried.MinBy(each => each.Cost).Values;
    }

    /// <summary>A sine keeps any point inside the ranges. Values have three digits, so that the file holds exactly what was tried.</summary>
    private double[] ValuesAt(double[] point) => [.. Settings.Zip(point, (setting, angle) =>
    {
        var logarithm = double.Lerp(Math.Log(setting.Low), Math.Log(setting.High), (1 + Math.Sin(angle)) / 2);
        return double.Parse(Math.Exp(logarithm).ToString("g3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
    })];
}
