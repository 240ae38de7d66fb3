using System.Diagnostics;
using Gstc.Model;
using Gstc.Trials;

namespace Gstc.Evidence;

/// <summary>Certifies study files, as <c>gstc certify</c> does.</summary>
public static class Gate
{
    /// <summary>Certifies each study in turn. An error with one is recorded in its entry, and the others still run.</summary>
    /// <exception cref="InputException">There is no study, no baseline at the path given, or more than one study for a cohort.</exception>
    /// <exception cref="OperationCanceledException"><paramref name="cancellation"/> was cancelled.</exception>
    public static GateResult Run(IEnumerable<string> studyFiles, GateOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(studyFiles);
        options ??= new();
        GateEntry[] entries = [.. studyFiles.Select(file => new GateEntry(file) { Options = options })];
        InputException.Unless(entries.Length > 0, "STUDY", "no study is given", "Name at least one study file.");
        InputException.Unless(options.Cohort is null || entries.Length == 1, "--cohort", "it goes with one study", "Certify the cohort in a run of its own.");
        InputException.Unless(
            options.Cohort is null || options.Audit is null, "--audit", "a log is one person's", "Leave out --cohort.");
        InputException.Unless(options.Baseline is not null || !options.StrictBaseline, "--strict-baseline", "no baseline is given", "Add --baseline PATH.");
        foreach (var entry in entries)
        {
            Guarded(entry, () => entry.Study = Study.Load(entry.File));
        }

        foreach (var rivals in Rivals(entries).Where(rivals => rivals.Count() > 1))
        {
            TellApart([.. rivals]);
        }

        var baselines = options.Baseline is null ? null : new BaselineSet(options.Baseline);
        baselines?.Match(entries);
        foreach (var (entry, directory) in entries.Zip(Directories(entries, options, baselines)))
        {
            var started = Stopwatch.GetTimestamp();
            Guarded(entry, () => Certify(entry, directory, baselines, cancellation));
            entry.Elapsed = Stopwatch.GetElapsedTime(started);
            options.OnEntry?.Invoke(entry);
        }

        return new(entries) { LeftOut = [.. baselines?.LeftOut ?? []], Options = options };
    }

    /// <summary>Each file's name without its extension, numbered where two would be the same on some file system.</summary>
    internal static List<string> DirectoryNames(IEnumerable<string> files)
    {
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        return [.. files.Select(file => NamesFor(Stem(file)).First(taken.Add))];
    }

    internal static IEnumerable<IGrouping<string, GateEntry>> Rivals(IEnumerable<GateEntry> entries) => entries.GroupBy(entry => Stem(entry.File), StringComparer.OrdinalIgnoreCase);

    /// <summary>The names in a file's full path, from the root on.</summary>
    internal static string[] PartsOf(string file) => Path.GetFullPath(file).Split(Path.DirectorySeparatorChar);

    internal static string Stem(string file) => Path.GetFileNameWithoutExtension(file).Trim('.', ' ') is { Length: > 0 } stem ? stem : "study";

    internal static IEnumerable<string> NamesFor(string stem) => Enumerable.Range(1, int.MaxValue).Select(number => number == 1 ? stem : $"{stem}-{number}");

    /// <summary>Gives each its path from the directory that holds them all, which is the same wherever they are checked out.</summary>
    private static void TellApart(GateEntry[] rivals)
    {
        var paths = rivals.Where(entry => entry.Study is not null).ToDictionary(entry => entry, entry => PartsOf(entry.File));
        foreach (var (entry, path) in paths)
        {
            var shared = path.SkipLast(1).TakeWhile((name, index) => paths.Values.All(other => other.ElementAtOrDefault(index) == name)).Count();
            entry.DistinctPath = string.Join('/', path.Skip(shared));
        }
    }

    /// <summary>Where each study's bundle goes. In the baseline's own directory it takes the place of its baseline, and never of another's.</summary>
    private static List<string?> Directories(GateEntry[] entries, GateOptions options, BaselineSet? baselines)
    {
        if (options.OutputDirectory is not { } parent)
        {
            return [.. entries.Select(_ => (string?)null)];
        }

        var renews = baselines is not null && RealPath.Same(parent, options.Baseline!);
        var taken = new HashSet<string>(renews ? baselines!.Names : [], StringComparer.OrdinalIgnoreCase);
        return [.. entries.Select(entry =>
            renews && entry.Baseline is { } own ? Path.GetDirectoryName(own)
            : entries.Length == 1 ? parent
            : Path.Combine(parent, NamesFor(Stem(entry.File)).First(taken.Add)))];
    }

    private static void Guarded(GateEntry entry, Action work)
    {
        try
        {
            if (entry.Error is null)
            {
                work();
            }
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            entry.Error = error is AggregateException { InnerException: { } inner } ? inner : error;
        }
    }

    private static void Certify(GateEntry entry, string? directory, BaselineSet? baselines, CancellationToken cancellation)
    {
        // Whatever can be refused is refused before the minutes that a proof may take.
        var (study, options) = (entry.Study!, entry.Options.Certify);
        var cohort = entry.Options.Cohort is { } table ? Cohort.Load(table, study) : null;
        if (entry.Options.Audit is { } log)
        {
            options = options with { Audit = LogAudit.Of(study, log, entry.Options.Allow, cancellation) };
        }

        if (directory is not null)
        {
            Bundle.Reserve(study, cohort, directory);
        }

        IResult result = cohort is null ? Certifier.Certify(study, options, cancellation) : cohort.Certify(options, cancellation);
        entry.Result = result;
        entry.Regressions = [.. entry.Baselines.SelectMany(each => each.Baseline.RegressionsOf(result)).DistinctBy(regression => regression.ToString())];
        if (directory is null)
        {
            return;
        }

        // A run that fails against its baseline must not become the baseline of its own retry.
        if (entry.FailsBaseline && baselines!.Includes(directory))
        {
            entry.Withheld = directory;
            return;
        }

        options.Progress?.Report("writing the bundle");
        Bundle.Save(result, directory, entry.DistinctPath, cancellation);
        entry.Bundle = directory;
    }
}
