using System.Text.Json;
using Gstc.Model;

namespace Gstc.Properties;

/// <summary>
/// How often the true state lay outside the extended Kalman filter's 3σ figures, just after it had taken in a reading. The
/// paper uses those figures as bounds; a filter whose noise model were right would be outside 0.27% of the time.
/// </summary>
public sealed class EkfCalibration
{
    internal const int DefaultCases = 512;

    private long samples, glucose, action, insulin, casesOutside;

    private EkfCalibration()
    {
    }

    /// <summary>The number of generated cases measured.</summary>
    public long Cases { get; private set; }

    /// <summary>The fraction of samples with g outside its figure.</summary>
    public double Glucose => (double)glucose / samples;

    /// <summary>The fraction of samples with X outside its figure.</summary>
    public double Action => (double)action / samples;

    /// <summary>The fraction of samples with I outside its figure.</summary>
    public double Insulin => (double)insulin / samples;

    /// <summary>The fraction of cases in which X or I was ever outside, so that the theorem's hypothesis failed.</summary>
    public double CasesOutside => (double)casesOutside / Cases;

    /// <summary>The figures in one sentence.</summary>
    public string Summary => FormattableString.Invariant($"The EKF's 3-sigma figures are not bounds: over {Cases:N0} generated cases, ")
        + FormattableString.Invariant($"true glucose lay outside them at {100 * Glucose:0.0}% of samples, X at {100 * Action:0.0}% and I at {100 * Insulin:0.0}%.");

    /// <summary>Measures the filter of a sampled <paramref name="study"/> on the generated cases of a test, by default 512 of them.</summary>
    /// <exception cref="InputException">
    /// The study is continuous, guarded or of UVA/Padova, or an option is out of range.
    /// </exception>
    public static EkfCalibration Measure(Study study, TestOptions? options = null, CancellationToken cancellation = default)
    {
        var (filter, loop, total) = (new EkfController(study), ClosedLoop.Of(study), new EkfCalibration());
        InputException.Unless(
            study.IsBergmanLaw,
            study.Device.Guard ? "device.guard" : "population.model",
            "the filter is measured on GSTC alone, against the states of the Bergman model",
            "Remove it.");
        var cases = new CaseStream(loop, (options ?? new()) with { Cases = options?.Cases ?? DefaultCases });
        cases.Run(
            loop.WorkersFor(options?.Threads, cancellation),
            () => ScenarioBatch.For(loop, cases.Clock),
            (batch, block) => Measure(batch, block, filter, cancellation),
            total.Add);
        return total;
    }

    internal void WriteFields(Utf8JsonWriter json)
    {
        json.WriteNumber("cases", Cases);
        json.WriteNumber("glucose", Glucose);
        json.WriteNumber("action", Action);
        json.WriteNumber("insulin", Insulin);
        json.WriteNumber("cases_outside", CasesOutside);
    }

    private static EkfCalibration Measure(ScenarioBatch batch, Case[] block, EkfController filter, CancellationToken cancellation)
    {
        var probes = Array.ConvertAll(block, _ => new FilterProbe(filter));
        batch.Run(Array.ConvertAll(block, drawn => drawn.Scenario), cancellation, probes);
        var sum = new EkfCalibration();
        Array.ForEach(probes, probe => sum.Add(probe.Count));
        return sum;
    }

    private void Add(EkfCalibration other) => (Cases, samples, glucose, action, insulin, casesOutside) =
        (Cases + other.Cases, samples + other.samples, glucose + other.glucose, action + other.action, insulin + other.insulin, casesOutside + other.casesOutside);

    private sealed class FilterProbe(EkfController filter) : IProbe
    {
        private Doser<EkfState> doser = new(filter, filter.Initial);

        public EkfCalibration Count { get; } = new() { Cases = 1 };

        public PatientState Truth { get; set; }

        public Stages<Real> Decide(double minute, Real reading)
        {
            var belief = filter.Update(doser.Memory, reading.Value);
            var (mean, sigma) = (belief.Mean, belief.ThreeSigma);
            Count.samples++;
            Count.glucose += Outside(Truth.Glucose - mean.Glucose, sigma.Glucose);
            Count.action += Outside(Truth.Action - mean.Action, sigma.Action);
            Count.insulin += Outside(Truth.Insulin - mean.Insulin, sigma.Insulin);
            Count.casesOutside = Math.Sign(Count.action + Count.insulin);
            return doser.Decide(minute, reading);

            static int Outside(double error, double figure) => Math.Abs(error) <= figure ? 0 : 1;
        }
    }
}
