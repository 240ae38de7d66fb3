using Gstc.Model;

namespace Gstc.Trials;

/// <summary>
/// The one cost by which every controller is tuned, on the nominal patient alone: RMS(g − G_b) in mg/dL, plus 0.2·RMS(u − basal) in
/// mU/min, plus each mg/dL by which the lowest and highest glucose pass the limits. It is the mean over a run with a
/// perfect sensor and one with errors of up to 10 mg/dL (or the study's bound, if larger), so that no tuning lives off noiseless readings.
/// </summary>
internal sealed class TuningCost
{
    private const double InsulinWeight = 0.2;

    private readonly Study study;
    private readonly Scenario[] scenarios;

    public TuningCost(Study study, Protocol protocol)
    {
        var (patient, bounds) = (study.Population.Nominal, ErrorBounds.Of(study, protocol.Duration));
        var noisy = VirtualPatient.WithErrors(patient, [.. protocol.Meals], bounds with { Sensor = Math.Max(bounds.Sensor, 10) }, new(1UL));
        (this.study, scenarios) = (study, [protocol.For(patient), noisy.ToScenario(protocol.Duration, study.ControlInterval)]);
    }

    public double Of<TState>(IController<TState> controller) => scenarios.Average(scenario =>
    {
        var (run, patient, (low, high)) = (Simulator.Run(study, scenario, controller), scenario.Patient, BaselineController.LimitsOf(study));
        return Rms(row => row.State.Glucose - patient.GB) + (InsulinWeight * Rms(row => row.Rate - patient.BasalRate))
            + Math.Max(0, low - run.Glucose.Min) + Math.Max(0, run.Glucose.Max - high);

        double Rms(Func<TrajectoryRow, double> value) => Math.Sqrt(run.Rows.Average(row => value(row) * value(row)));
    });
}
