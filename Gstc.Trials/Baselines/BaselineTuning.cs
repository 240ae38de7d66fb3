using System.Globalization;
using System.Text;
using Gstc.Model;

namespace Gstc.Trials;

/// <summary>The settings of the four baselines.</summary>
public sealed class BaselineTuning
{
    /// <summary>Each baseline's values, in the order of <see cref="Setting.Of"/>.</summary>
    private readonly Dictionary<ControllerKind, double[]> values;

    private BaselineTuning(Dictionary<ControllerKind, double[]> values) => this.values = values;

    /// <summary>What <see cref="Fit"/> gives for the paper's nominal patient and three-day protocol.</summary>
    public static BaselineTuning Default { get; } = new(new()
    {
        [ControllerKind.PidCbf] = [3.06, 4e-5, 37.2, 18.4, 5.84, 171],
        [ControllerKind.SlidingMode] = [8.74, 243, 0.276, 11.3, 64],
        [ControllerKind.LinearMpc] = [0.0127, 10, 12, 60.9],
        [ControllerKind.NonlinearMpc] = [0.00951, 12.1, 11.5, 65.1],
    });

    internal static IReadOnlyList<ControllerKind> Kinds => [ControllerKind.PidCbf, ControllerKind.SlidingMode, ControllerKind.LinearMpc, ControllerKind.NonlinearMpc];

    internal PidCbfTuning PidCbf => new(values[ControllerKind.PidCbf]);

    internal SlidingModeTuning SlidingMode => new(values[ControllerKind.SlidingMode]);

    /// <summary>Reads a tuning file. A setting that it leaves out keeps its default.</summary>
    /// <exception cref="InputException">The file cannot be read or is not a valid tuning.</exception>
    public static BaselineTuning Load(string path) => Parse(TextFile.Read(path, TomlSyntax.MaxBytes), path);

    /// <summary>Reads the text of a tuning file. Errors name <paramref name="fileName"/>.</summary>
    /// <exception cref="InputException">The text is not a valid tuning.</exception>
    public static BaselineTuning Parse(string text, string? fileName = null)
    {
        var root = TomlTree.Parse(text, fileName, "tuning").Table(["format", .. Kinds.Select(kind => kind.Name())]);
        return new(Kinds.ToDictionary(kind => kind, kind =>
        {
            var settings = Setting.Of(kind);
            var table = root.Find(kind.Name())?.Table([.. settings.Select(setting => setting.Key)]);
            return settings.Select((setting, k) => table?.Find(setting.Key)?.Read(setting.Read) ?? Default.values[kind][k]).ToArray();
        }));
    }

    /// <summary>Tunes each baseline for the study's nominal patient, by one search and one cost. It takes about a minute of one core.</summary>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public static BaselineTuning Fit(Study study, FitOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(study);
        var (cost, done) = (new TuningCost(study, options?.Protocol ?? Paper.ThreeDayProtocol), 0);
        return new(Kinds.ToDictionary(kind => kind, kind => SettingSearch.Minimise(Setting.Of(kind), tried =>
        {
            cancellation.ThrowIfCancellationRequested();
            options?.Progress?.Report(Math.Min(1, (double)++done / (Kinds.Count * SettingSearch.Evaluations)));
            return cost.Of(Controllers.Create(study, kind, Default.With(kind, tried)));
        })));
    }

    /// <summary>The text of a tuning file that reads back as these settings.</summary>
    public string ToToml()
    {
        var text = new StringBuilder("format = 1\n");
        foreach (var kind in Kinds)
        {
            text.Append(CultureInfo.InvariantCulture, $"\n[{kind.Name()}]\n");
            foreach (var (setting, value) in Setting.Of(kind).Zip(values[kind]))
            {
                text.Append(CultureInfo.InvariantCulture, $"{string.Create(CultureInfo.InvariantCulture, $"{setting.Key} = {value:g}"),-26}# {setting.Meaning}\n");
            }
        }

        return text.ToString();
    }

    internal MpcTuning Mpc(ControllerKind kind) => new(values[kind]);

    internal BaselineTuning With(ControllerKind kind, double[] settings) => new(new(values) { [kind] = settings });
}
