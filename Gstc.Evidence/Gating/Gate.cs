using System.Diagnostics;
using Gstc.Model;

namespace Gstc.Evidence;

/// <summary>Certifies study files, as <c>gstc certify</c> does.</summary>
public static class Gate
{
    /// <summary>Certifies each study in turn. An error with one is recorded in its entry, and the others still run.</summary>
    /// <exception cref="InputException">There is no study, or no baseline at the path given.</exception>
    /// <exception cref="OperationCanceledException"><paramref name="cancellation"/> was cancelled.</exception>
    public static GateResult Run(IEnumerable<string> studyFiles, GateOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(studyFiles);
        options ??= new();
        GateEntry[] entries = [.. studyFiles.Select(file => new GateEntry(file))];
        InputException.Unless(entries.Length > 0, "STUDY", "no study is given", "Name at least one study file.");
        var names = DirectoryNames(entries.Select(entry => entry.File));
        var baselines = names.Select(name => FindBaseline(options.Baseline, name, alone: entries.Length == 1)).ToList();
        if (options.Baseline is not null && baselines.All(baseline => baseline is null))
        {
            throw new InputException(null, "there is no baseline here for any of the studies", "Name a result.json, or a directory that --out wrote.", options.Baseline);
        }

        foreach (var (entry, name, baseline) in entries.Zip(names, baselines))
        {
            var started = Stopwatch.GetTimestamp();
            try
            {
                entry.Baseline = baseline;
                var directory = options.OutputDirectory is { } parent && entries.Length > 1 ? Path.Combine(parent, name) : options.OutputDirectory;
                Certify(entry, directory, options.Certify, cancellation);
            }
            catch (Exception error) when (error is not OperationCanceledException)
            {
                entry.Error = error is AggregateException { InnerException: { } inner } ? inner : error;
            }

            entry.Elapsed = Stopwatch.GetElapsedTime(started);
            options.OnEntry?.Invoke(entry);
        }

        return new(entries);
    }

    /// <summary>Each file's name without its extension, numbered where two would be the same on some file system.</summary>
    internal static List<string> DirectoryNames(IEnumerable<string> files)
    {
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        return [.. files
            .Select(file => Path.GetFileNameWithoutExtension(file).Trim('.', ' ') is { Length: > 0 } stem ? stem : "study")
            .Select(stem => Enumerable.Range(1, int.MaxValue).Select(number => number == 1 ? stem : $"{stem}-{number}").First(taken.Add))];
    }

    private static void Certify(GateEntry entry, string? directory, CertifyOptions options, CancellationToken cancellation)
    {
        // Whatever can be refused is refused before the minutes that a proof may take.
        var study = Study.Load(entry.File);
        var baseline = entry.Baseline is null ? null : Baseline.Load(entry.Baseline);
        if (directory is not null)
        {
            Bundle.Reserve(study, directory);
        }

        entry.Certification = Certifier.Certify(study, options, cancellation);
        entry.Regressions = baseline?.Compare(entry.Certification) ?? [];
        if (directory is not null)
        {
            options.Progress?.Report("writing the bundle");
            Bundle.Write(entry.Certification, directory, cancellation);
            entry.Bundle = directory;
        }
    }

    private static string? FindBaseline(string? path, string name, bool alone) => !Directory.Exists(path)
        ? File.Exists(path) ? path : null
        : new[] { Path.Combine(path, name, Manifest.Result), alone ? Path.Combine(path, Manifest.Result) : null }.FirstOrDefault(File.Exists);
}
