using Gstc.Model;
using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace Gstc.Trials;

/// <summary>One figure over a trial's patients.</summary>
public sealed class MetricSummary
{
    internal MetricSummary(RunningStatistics values) =>
        (Mean, StandardDeviation, Min, Max) = (values.Mean, values.Count > 1 ? values.StandardDeviation : 0, values.Minimum, values.Maximum);

    /// <summary>The mean.</summary>
    public double Mean { get; }

    /// <summary>The sample standard deviation (divisor n − 1); 0 for one patient.</summary>
    public double StandardDeviation { get; }

    /// <summary>The least of any patient.</summary>
    public double Min { get; }

    /// <summary>The greatest of any patient.</summary>
    public double Max { get; }
}

/// <summary>One patient of a trial.</summary>
public sealed class TrialPatient
{
    internal TrialPatient(int number, Scenario scenario, GlycaemicMetrics metrics, double margin, IReadOnlyList<double> glucose) =>
        (Number, Scenario, Metrics, Margin, Glucose) = (number, scenario, metrics, margin, glucose);

    /// <summary>The place in the trial, counted from 1.</summary>
    public int Number { get; }

    /// <summary>Parameters, meals and errors. <see cref="Controllers.Run"/> repeats the run from it.</summary>
    public Scenario Scenario { get; }

    /// <summary>The patient's figures.</summary>
    public GlycaemicMetrics Metrics { get; }

    /// <summary>How far glucose stayed inside the safe range, mg/dL; negative if it left it.</summary>
    public double Margin { get; }

    /// <summary>Glucose at every whole minute from 0, mg/dL.</summary>
    public IReadOnlyList<double> Glucose { get; }

    /// <summary>
    /// Who it is in a UVA/Padova study, and otherwise null. Repeat the run <see cref="PadovaPatient.In"/> that study.
    /// </summary>
    public PadovaPatient? PadovaPatient { get; internal init; }

    /// <inheritdoc cref="Trace.Doses"/>
    internal Curve? Doses { get; init; }
}

/// <summary>What a Monte Carlo trial found.</summary>
public sealed partial class TrialResult
{
    private readonly TrialTotals totals;

    internal TrialResult(
        Study study,
        TrialOptions options,
        TrialDesign design,
        TrialTotals totals,
        IReadOnlyList<GlucoseBand> bands,
        TrialPatient worst,
        string[] programWarnings)
    {
        var isProgram = options.Program is not null;
        (Study, Size, Seed, Scenario, Controller) =
            (study, options.Size, options.Seed, options.Scenario, options.Controller.In(study));
        (ControllerName, ControllerLabel) =
            isProgram ? (ControllerProgram.Name, "The program") : (Controller.Name(), Controller.Label());
        (this.totals, Protocol, MealSummary, Bands, Worst) = (totals, design.Protocol, design.MealSummary, bands, worst);
        IsPaperSetting = Scenario != TrialScenario.Population && Controller == ControllerKind.Gstc && study.Estimator is EkfEstimator
            && !isProgram && Paper.IsSetting(study, Protocol);
        Patients = options.Patients;
        List<string> warnings = [.. programWarnings, .. PadovaPatient.WarningsOf(Patients ?? [])];
        if (design.LeavesPopulation)
        {
            warnings.Add("The scenario draws patients from outside the study's population, so a certificate for the study would not cover them.");
        }

        var whose = Invariant($"The meals of {AboveMealBound:N0} of {Size:N0} patients");
        if (study.IsBergmanLaw && new MealRule(study).Warning(totals.Meals, whose) is { } beyond)
        {
            warnings.Add(beyond);
        }

        var ofController = isProgram ? null : Controllers.Warning(study, Controller);
        warnings.AddRange(new[] { ofController, Uncovered.OnOwnPlant(study) }.OfType<string>());
        Warnings = warnings;
    }

    /// <summary>The study.</summary>
    public Study Study { get; }

    /// <summary>The number of patients.</summary>
    public int Size { get; }

    /// <summary>The seed that repeats the trial.</summary>
    public ulong Seed { get; }

    /// <summary>Who was drawn.</summary>
    public TrialScenario Scenario { get; }

    /// <summary>The controller on trial, unless a <see cref="TrialOptions.Program"/> took its place.</summary>
    public ControllerKind Controller { get; }

    internal string ControllerName { get; }

    internal string ControllerLabel { get; }

    /// <summary>The meals before they were varied.</summary>
    public Protocol Protocol { get; }

    /// <summary>Each patient's mean, over meals, of the highest glucose in the three hours after the meal, mg/dL; null without meals.</summary>
    public MetricSummary? MealPeak => totals.MealPeak.Count > 0 ? new(totals.MealPeak) : null;

    /// <summary>Glucose over the patients, every five minutes for up to three days and further apart in longer runs.</summary>
    public IReadOnlyList<GlucoseBand> Bands { get; }

    /// <summary>The patient who came nearest to leaving the safe range, or left it furthest.</summary>
    public TrialPatient Worst { get; }

    /// <summary>The number of patients whose glucose was outside the study's safe range at some whole minute.</summary>
    public int Violations => totals.Violations;

    /// <summary>With 95% confidence, at most this fraction of patients drawn in this way has a violation (Clopper-Pearson, one-sided).</summary>
    public double ViolationRateBound => Trial.UpperBound(Violations, Size);

    /// <summary>The number of patients whose meals exceeded the study's bound D̄ or, if it has a spacing, were too large or too close.</summary>
    public int AboveMealBound => totals.AboveMealBound;

    /// <summary>How often the guard cut a request, over all patients; none of none without a guard.</summary>
    public GuardCuts Cuts => Guarding?.Cuts ?? default;

    /// <summary>Where the trial went outside the study's assumptions.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The meals in a few words.</summary>
    internal string MealSummary { get; }

    internal GuardFigures? Guarding => totals.Guard;

    /// <inheritdoc cref="TrialOptions.Patients"/>
    internal IReadOnlyList<PadovaPatient>? Patients { get; }

    internal bool IsPaperSetting { get; }

    internal (double Mean, double StandardDeviation)? PaperMealPeak => IsPaperSetting ? PaperFigures.MealPeak(Scenario) : null;

    /// <summary>One figure over all patients.</summary>
    public MetricSummary this[Metric metric] => new(totals.Metrics[(int)metric]);

    /// <summary>The number of patients who met <paramref name="target"/>.</summary>
    public int PatientsMeeting(ConsensusTarget target) => totals.TargetsMet[(int)target];

    /// <summary>The paper's figure for this scenario; null if it prints none or the setting is not the paper's.</summary>
    public (double Mean, double StandardDeviation)? PaperFigure(Metric metric) => IsPaperSetting ? PaperFigures.MonteCarlo(metric, Scenario) : null;
}
