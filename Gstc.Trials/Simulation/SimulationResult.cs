using Gstc.Model;

namespace Gstc.Trials;

/// <summary>What <see cref="Simulation"/> ran and what came of it.</summary>
public sealed class SimulationResult
{
    internal SimulationResult(
        Study study, PlantKind plant, string controller, SensorKind sensor, ulong seed, Protocol protocol, IReadOnlyList<PatientRun> runs, IReadOnlyList<string> warnings)
    {
        (Study, Plant, Controller, Sensor, Seed, Protocol, Warnings) = (study, plant, controller, sensor, seed, protocol, warnings);
        All = new("all", runs);
        Groups = [.. runs.GroupBy(run => run.Group).Select(group => new PatientGroup(group.Key, group))];
    }

    /// <summary>The study.</summary>
    public Study Study { get; }

    /// <summary>The plant.</summary>
    public PlantKind Plant { get; }

    /// <summary>The controller's name on the command line, or <c>custom</c>.</summary>
    public string Controller { get; }

    /// <summary>The sensor.</summary>
    public SensorKind Sensor { get; }

    /// <summary>The seed of the sensor's noise.</summary>
    public ulong Seed { get; }

    /// <summary>The protocol that ran.</summary>
    public Protocol Protocol { get; }

    /// <summary>Each patient's run, in the order given.</summary>
    public IReadOnlyList<PatientRun> Runs => All.Runs;

    /// <summary>The patients by age group, in the order in which the groups first appear.</summary>
    public IReadOnlyList<PatientGroup> Groups { get; }

    /// <summary>All patients as one group.</summary>
    public PatientGroup All { get; }

    /// <summary>Where this run lies outside what a verdict on the study covers, and the like.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The warning that no proof covers the plant; null if one can.</summary>
    internal string? NoProof => Plant == PlantKind.UvaPadova ? Uncovered.OnPadova(Study) : null;

    /// <summary>Writes a row for each patient and minute, with glucose in mg/dL and insulin in mU/min.</summary>
    public void WriteCsv(TextWriter writer, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(writer);
        SimulationCsv.Write(this, new(writer), cancellation);
    }

    /// <summary>The document of <c>gstc simulate --json</c>.</summary>
    public string ToJson() => JsonText.Of(json => SimulationJson.Write(this, json));

    /// <summary>Glucose and insulin as SVG, with the funnels for GSTC on the Bergman plant and the control-variability grid for several patients.</summary>
    /// <remarks>Behind a guard it shows the shadow and the cuts.</remarks>
    public string ToSvg()
    {
        if (Runs is [{ Trajectory: { } trajectory }])
        {
            return Svg.Of($"{Controller}: {Study.Name}", Plots.Of(Study, trajectory, Protocol.Meals));
        }

        var title =
            $"{Controller} on the UVA/Padova plant{(NoProof is null ? "" : ", which no proof covers")}: {Study.Name}";
        if (Runs is [var only])
        {
            Curve[] readings = Sensor == SensorKind.Perfect ? [] : [new("sensor", only.Readings, Study.ControlInterval)];
            return Svg.Of(
                title,
                Plots.Glucose(Study, [.. Curves(run => run.Glucose), .. readings], Protocol.Meals),
                Plots.Insulin(Study, [new("", only.Rate) { Guard = only.Guard }]));
        }

        return Svg.Of(
            title,
            [
                Plots.Glucose(Study, Curves(run => run.Glucose), Protocol.Meals),
                .. Plots.Shadows(Study, Curves(run => run.Glucose)),
                .. Plots.InsulinStack(Study, Curves(run => run.Rate)),
                VariabilityGrid.Of(Study.GlucoseUnit, [.. Runs.Select(run => new GlucoseSpan(Label(run), run.Glucose.Min(), run.Glucose.Max()))]),
            ]);

        Curve[] Curves(Func<PatientRun, IReadOnlyList<double>> values) =>
            [.. Runs.Select(run => new Curve(Label(run), values(run)) { Guard = run.Guard })];

        string Label(PatientRun run) => Runs.Count <= Panel.ColourCount ? run.Name : run.Group;
    }
}
