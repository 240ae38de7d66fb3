using System.Runtime.ExceptionServices;
using Gstc.Model;
using MathNet.Numerics.Distributions;

namespace Gstc.Trials;

/// <summary>
/// Monte Carlo trials on a study's own model and device. A trial describes typical runs; it proves nothing.
/// </summary>
public static class Trial
{
    /// <summary>Patients who run between two updates of the totals and of the progress, for each thread.</summary>
    private const int WavePerThread = 256, ProgramWavePerThread = 2;

    /// <summary>Runs a trial, in memory that does not grow with its size.</summary>
    /// <exception cref="InputException">An option is out of range, or the loop diverges or is too stiff to simulate.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public static TrialResult Run(Study study, TrialOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(study);
        options ??= new();
        InputException.Unless(options.Size > 0, "size", "a trial needs a patient", "Give 1 or more.");
        InputException.Unless(
            options.Size <= TrialOptions.MaxSize,
            "size",
            FormattableString.Invariant($"{options.Size:N0} patients are more than the limit of {TrialOptions.MaxSize:N0}"),
            "Give fewer, or run several trials with different seeds.");
        InputException.Unless(options.Threads is null or > 0, "threads", "a trial needs a thread", "Give 1 or more.");
        Controllers.CheckAlone(options.Program, options.Controller);
        var design = new TrialDesign(study, options);

        // A program may take seconds over a patient, so they are shared out and reported in small numbers.
        var (batch, perThread) = options.Program is null ? (TrialBatch.Size, WavePerThread) : (1, ProgramWavePerThread);
        var cores = Math.Min(options.Threads ?? int.MaxValue, Environment.ProcessorCount);
        var threads = Math.Min(cores, ((options.Size - 1) / batch) + 1);
        var workers = Enumerable.Range(0, threads).Select(_ => new TrialWorker(study, options, design)).ToArray();
        var totals = new TrialTotals(new(study));
        var wave = new PatientOutcome[perThread * threads];
        for (var done = 0; done < options.Size;)
        {
            var count = Math.Min(wave.Length, options.Size - done);
            try
            {
                RunWave(workers, batch, done, wave.AsMemory(0, count), cancellation);
            }
            catch (InputException error) when (options.Program?.CauseOf(error) is { } cause)
            {
                throw cause;
            }

            foreach (var each in wave.AsSpan(0, count))
            {
                totals.Add(each);
            }

            done += count;
            options.Progress?.Report((double)done / options.Size);
        }

        foreach (var other in workers.Skip(1))
        {
            workers[0].Bands.Add(other.Bands);
        }

        var (index, outcome, glucose, doses) = workers
            .Where(worker => worker.Worst.HasValue)
            .Select(worker => worker.Worst!.Value)
            .MinBy(found => (found.Outcome.Margin, found.Index));
        var drawn = design.Draw(index);
        var scenario = drawn.ToScenario(design.Protocol.Duration, study.ControlInterval);
        var worst = new TrialPatient(index + 1, scenario, outcome.Metrics, outcome.Margin, glucose)
        {
            PadovaPatient = study.Population.Padova is null ? null : PadovaPatient.Of(drawn.OwnStudy ?? study),
            Doses = doses,
        };
        var warnings = options.Program?.FinishWithWarnings(cancellation) ?? [];
        return new(study, options, design, totals, workers[0].Bands.Bands(options.Size), worst, warnings);
    }

    /// <summary>
    /// <paramref name="wanted"/>, or fewer patients if the study's own trial would take more than about a second of one core, as a very stiff
    /// or very often sampled loop does. It is 0 if even one batch would. It depends on the study alone, not on the machine.
    /// </summary>
    internal static int QuickSize(Study study, int wanted)
    {
        var options = new TrialOptions();
        var design = new TrialDesign(study, options);

        // A decision of the guard takes as long as so many steps of a body.
        var guardSteps = !study.Device.Guard ? 0 : study.Population.Padova is null ? 50 : 200;
        var bodySteps = study.Population.Padova is null ? Math.Max(2, 8 * TrialBatch.LagRate(study)) : 8;
        var sampledSteps = Math.Max(bodySteps, 1 / study.ControlInterval) + (guardSteps / study.ControlInterval);
        var stepsPerBatch = design.Protocol.Duration * (study.IsContinuous
            ? TrialBatch.StepsPerMinute(study, design.Highest, isContinuous: true)
            : TrialBatch.Size * sampledSteps);
        return (int)Math.Min(wanted, TrialBatch.Size * Math.Floor(4e6 / stepsPerBatch));
    }

    /// <summary>Clopper and Pearson's one-sided bound: the rate at which so few as <paramref name="events"/> have a 5% chance.</summary>
    internal static double UpperBound(int events, int trials) => events == trials ? 1 : Beta.InvCDF(events + 1.0, trials - events, 0.95);

    private static void RunWave(
        TrialWorker[] workers, int batch, int first, Memory<PatientOutcome> outcomes, CancellationToken cancellation)
    {
        var taken = 0;
        try
        {
            Parallel.ForEach(workers, new() { CancellationToken = cancellation }, worker =>
            {
                while (Interlocked.Add(ref taken, batch) - batch is var start && start < outcomes.Length)
                {
                    var end = Math.Min(start + batch, outcomes.Length);
                    worker.Run(first + start, outcomes.Span[start..end], cancellation);
                }
            });
        }
        catch (AggregateException error)
        {
            ExceptionDispatchInfo.Throw(error.InnerExceptions[0]);
        }
    }
}
