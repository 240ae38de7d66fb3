using Gstc.Model;
using static System.FormattableString;

namespace Gstc.Evidence;

/// <summary>Finds each patient of a table gains of their own, for a study's meals, device and relative spreads about that patient's row.</summary>
public sealed class CohortTuner
{
    private readonly Study study;
    private readonly TunedPatient[] waiting;
    private readonly string[] inputs;

    internal CohortTuner(string studyFile, string cohortFile)
    {
        (study, var hasGains) = Tuner.Load(studyFile);
        var table = CohortReader.ParseWithFaults(TextFile.Read(cohortFile, Cohort.MaxBytes), study, cohortFile);
        inputs = [studyFile, cohortFile];
        waiting = [.. table.Rows.Select(Prepare)];
        Warnings = PatientStudy.WithoutModel(study.Estimator) == study.Estimator
            ? table.Warnings
            : [.. table.Warnings, "The parameters under [estimator] were left out, as each patient's estimator assumes their own row."];

        TunedPatient Prepare(CohortRow row)
        {
            try
            {
                return row.Population is { } own
                    ? new(row.Id) { StudyText = Preface(table.IsMedtronic) + PatientStudy.Write(study, hasGains, row.Id, own) }
                    : new(row.Id) { Error = row.Fault };
            }
            catch (InputException error)
            {
                return new(row.Id) { Error = row.Failed(error, cohortFile).Fault };
            }
        }
    }

    /// <summary>What is known to need a warning before any work is done.</summary>
    internal IReadOnlyList<string> Warnings { get; }

    /// <summary>How many patients are tuned at once.</summary>
    internal int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Tunes the text of one patient's study.</summary>
    internal Func<string, TuneOptions, CancellationToken, TuneResult> Search { get; init; } = Tuner.TuneText;

    /// <summary>
    /// Tunes as many patients at once as there are cores. One patient's failure is recorded in their <see cref="TunedPatient"/>, and the others still run.
    /// Unless a time-out ends it, the result depends on the two files and the options alone.
    /// </summary>
    /// <param name="studyFile">A study, which need not have a <c>[controller]</c> table.</param>
    /// <param name="cohortFile">A table of patients, as for <see cref="Cohort.Load"/>.</param>
    /// <param name="directory">
    /// Where each certified study goes as soon as it is found, as <c>&lt;id&gt;.toml</c>, beside <c>summary.csv</c>; null to write nothing.
    /// Files of those names are first moved to a new folder in it.
    /// </param>
    /// <param name="options">They apply to each patient, the time-out too.</param>
    /// <param name="cancellation">Stops the work. The files written so far are kept.</param>
    /// <exception cref="InputException">
    /// The study or the table cannot be read, the study has a guard or is of the UVA/Padova model, the goal does not
    /// fit it, or the directory cannot be used.
    /// </exception>
    /// <exception cref="OperationCanceledException"><paramref name="cancellation"/> was cancelled.</exception>
    public static CohortTuning TuneFiles(string studyFile, string cohortFile, string? directory = null, TuneOptions? options = null, CancellationToken cancellation = default)
    {
        var tuner = new CohortTuner(studyFile, cohortFile);
        options ??= new();
        tuner.Check(options);
        cancellation.ThrowIfCancellationRequested();
        return tuner.Run(directory is null ? null : tuner.Reserve(directory), options, cancellation);
    }

    /// <summary>Refuses a goal that would fail for every patient, before any file is moved.</summary>
    internal void Check(TuneOptions options) => options.GoalFor(study);

    /// <summary>Makes room in <paramref name="directory"/> for this run's files, sparing its inputs and a <paramref name="protocolFile"/>.</summary>
    internal StudyFolder Reserve(string directory, string? protocolFile = null) =>
        StudyFolder.Reserve(directory, [.. waiting.Select(patient => patient.Id)], protocolFile is null ? inputs : [.. inputs, protocolFile]);

    internal CohortTuning Run(StudyFolder? folder, TuneOptions options, CancellationToken cancellation)
    {
        var run = new SharedWork(this, folder, options);
        var jobs = Enumerable.Range(0, Math.Min(Threads, waiting.Length)).Select(_ => new Job<SharedWork>(run.Work, cancellation)).ToList();
        try
        {
            jobs.ForEach(job => _ = job.Result);
        }
        finally
        {
            jobs.ForEach(job => job.Dispose());
        }

        cancellation.ThrowIfCancellationRequested();
        return run.Result();
    }

    private string Preface(bool isMedtronic) =>
        "# One patient of a table, with the relative spreads of the study that gstc tune was given.\n"
        + (isMedtronic ? "# The row was converted from the terms of the Medtronic Virtual Patient.\n" : "")
        + (isMedtronic && study.Meals.Bioavailability != 1 ? "# That model absorbs all of a meal, so v_g is the row's V_G times the bioavailability.\n" : "");

    /// <summary>What the threads of one run share. Each takes the next patient who waits.</summary>
    private sealed class SharedWork(CohortTuner tuner, StudyFolder? folder, TuneOptions options)
    {
        private readonly Lock gate = new();
        private readonly TunedPatient[] patients = [.. tuner.waiting];
        private InputException? summaryError;
        private int taken = -1;
        private int done;

        public SharedWork Work(CancellationToken stop)
        {
            for (var row = Interlocked.Increment(ref taken); row < patients.Length; row = Interlocked.Increment(ref taken))
            {
                stop.ThrowIfCancellationRequested();
                Record(row, patients[row].StudyText is { } text ? Tune(row, text, stop) : patients[row]);
            }

            return this;
        }

        public CohortTuning Result() => new(tuner.study, [.. patients], [.. tuner.Warnings, .. folder?.Warnings ?? []], summaryError);

        private TunedPatient Tune(int row, string text, CancellationToken stop)
        {
            var id = patients[row].Id;
            TuneResult? result = null;
            try
            {
                folder?.CheckWritable(row);
                result = tuner.Search(text, options with { Progress = new PatientProgress(this, id) }, stop);
                return new(id) { StudyText = text, Result = result, File = result.Verdict == Verdict.Certified ? folder?.Save(row, result) : null };
            }
            catch (Exception error) when (!stop.IsCancellationRequested)
            {
                return new(id) { StudyText = text, Result = result, Error = error is AggregateException { InnerException: { } inner } ? inner : error };
            }
        }

        /// <summary>The summary is written again for each patient, so that it also tells of a run that was stopped.</summary>
        private void Record(int row, TunedPatient patient)
        {
            lock (gate)
            {
                patients[row] = patient;
                done++;
                try
                {
                    folder?.SaveSummary(CohortTuning.Csv(patients));
                    summaryError = null;
                }
                catch (InputException error)
                {
                    summaryError = error;
                }

                Report(patient.Id, patient.Label);
            }
        }

        private void Report(string id, string status) =>
            options.Progress?.Report(Invariant($"{done} of {patients.Length} patients done; {CohortTuningText.Short(id)}: {status}"));

        private sealed class PatientProgress(SharedWork run, string id) : IProgress<string>
        {
            public void Report(string value) => run.Report(id, value);
        }
    }
}
