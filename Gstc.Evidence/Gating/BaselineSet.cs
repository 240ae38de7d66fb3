using Gstc.Model;

namespace Gstc.Evidence;

/// <summary>
/// The results at the path of <see cref="GateOptions.Baseline"/>, and which of them belongs to which study. In a directory each study
/// finds its own by file name. Among files of one name it goes by the path that the bundle records, and failing that by the study's name.
/// </summary>
internal sealed class BaselineSet
{
    private readonly string path;

    /// <summary>The file itself, or the result of the one study that wrote the directory; or null.</summary>
    private readonly string? single;

    /// <summary>The results in the directories below, by the directory's name.</summary>
    private readonly SortedDictionary<string, string> named = new(StringComparer.OrdinalIgnoreCase);

    private readonly Dictionary<string, Baseline> loaded = [];
    private readonly HashSet<string> claimed = [];

    public BaselineSet(string path)
    {
        this.path = path;
        if (!Directory.Exists(path))
        {
            single = File.Exists(path) ? path : null;
            return;
        }

        single = ResultIn(path);
        foreach (var directory in BundleFiles.Below(path))
        {
            // A bundle that has lost its result is still somebody's baseline, and reading it gives the error.
            named.TryAdd(Path.GetFileName(directory), Path.Combine(directory, Manifest.Result));
        }
    }

    /// <summary>The names of the directories that hold a baseline.</summary>
    public IEnumerable<string> Names => named.Keys;

    /// <summary>The results that no study was held against.</summary>
    public IEnumerable<string> LeftOut => named.Values.Append(single).OfType<string>().Where(file => !claimed.Contains(file));

    /// <summary>Whether a bundle written to <paramref name="directory"/> would be a baseline the next time.</summary>
    public bool Includes(string directory) =>
        new[] { directory, Path.Combine(directory, Manifest.Result), Path.GetDirectoryName(RealPath.Of(directory)) }.OfType<string>().Any(each => RealPath.Same(each, path))
        || loaded.Keys.Any(file => RealPath.Same(file, Path.Combine(directory, Manifest.Result)));

    /// <summary>Gives each entry its baselines, or an error. They are all read here, before any can be replaced.</summary>
    /// <exception cref="InputException">No study has one.</exception>
    public void Match(IReadOnlyList<GateEntry> entries)
    {
        var ownNames = entries.Zip(Gate.DirectoryNames(entries.Select(entry => entry.File))).ToDictionary();
        foreach (var rivals in Gate.Rivals(entries))
        {
            var taken = entries.Except(rivals).Select(entry => ownNames[entry]);
            var candidates = Candidates(rivals.Key, rivals).Except(taken, StringComparer.OrdinalIgnoreCase).Select(name => named[name]);
            Guarded([.. rivals], () => Pair([.. rivals], [.. candidates]));
        }

        foreach (var entry in entries.Where(_ => single is not null))
        {
            Guarded([entry], () => HoldAgainstSingle(entry, single!, alone: entries.Count == 1));
        }

        if (claimed.Count == 0 && entries.All(entry => entry.Error is null))
        {
            throw new InputException(null, "there is no baseline here for any of the studies", "Name a result.json, or a directory that --out wrote.", path);
        }
    }

    private static string? ResultIn(string directory) => Path.Combine(directory, Manifest.Result) is var file && File.Exists(file) ? file : null;

    private static void Guarded(GateEntry[] entries, Action match)
    {
        try
        {
            match();
        }
        catch (InputException error)
        {
            foreach (var entry in entries.Where(entry => entry.Baselines.Count == 0))
            {
                entry.Error ??= error;
            }
        }
    }

    /// <summary>The directories that files called <paramref name="stem"/> are given, but for one that a file beside them has by its own name.</summary>
    private IEnumerable<string> Candidates(string stem, IEnumerable<GateEntry> rivals)
    {
        var numbered = Gate.NamesFor(stem).Skip(1).TakeWhile(named.ContainsKey).Where(name => !rivals.Any(entry => HasNeighbour(entry.File, name)));
        return numbered.Prepend(stem).Where(named.ContainsKey);

        static bool HasNeighbour(string file, string name) => File.Exists(Path.Join(Path.GetDirectoryName(file), name + Path.GetExtension(file)));
    }

    private void Pair(List<GateEntry> studies, List<string> files)
    {
        var all = files.ToList();
        claimed.UnionWith(files);

        // The longest path first: "study.toml" is also the end of "kids/study.toml".
        var recorded = files.ToDictionary(file => file, file => Provenance.StudyPathIn(Provenance.Read(Path.GetDirectoryName(file)!))?.Split('/') ?? []);
        foreach (var length in recorded.Values.Select(parts => parts.Length).Where(length => length > 0).Distinct().OrderDescending())
        {
            PairWhereUnique((entry, file) => Gate.PartsOf(entry.File).TakeLast(length).SequenceEqual(recorded[file]));
        }

        PairWhereUnique((entry, file) => entry.Study!.Name == Load(file).Study.Name);

        // What is left can only be paired in the order that it was written in, and only if nothing has been added or left out.
        if (studies.Count != files.Count && studies.Count > 0 && files.Count > 0)
        {
            throw new InputException(
                null,
                $"it is not clear which of {Wording.List(all)} is the baseline of {Wording.List(studies.Select(entry => entry.File))}",
                "Give all the studies that the baseline was written from, in that order, or write the baseline again, which records their paths.",
                path);
        }

        foreach (var (entry, file) in studies.Zip(files))
        {
            Hold(entry, file);
        }

        claimed.ExceptWith(files.Skip(studies.Count));

        void PairWhereUnique(Func<GateEntry, string, bool> alike)
        {
            var pairs = (from entry in studies where entry.Study is not null from file in files where alike(entry, file) select (entry, file)).ToList();
            foreach (var (entry, file) in pairs.Where(pair => pairs.Count(other => other.entry == pair.entry || other.file == pair.file) == 1))
            {
                Hold(entry, file);
                entry.DistinctPath = recorded[file].Length > 0 && Gate.PartsOf(entry.File).EndsWith(recorded[file]) ? string.Join('/', recorded[file]) : entry.DistinctPath;
                studies.Remove(entry);
                files.Remove(file);
            }
        }
    }

    /// <summary>A directory that one run wrote for one study, and another for several, may hold two results of a study. It must match both.</summary>
    private void HoldAgainstSingle(GateEntry entry, string file, bool alone)
    {
        if (file == path || (alone && entry.Baselines.Count == 0) || (entry.Baselines.Count > 0 && Load(file).Study.Name == entry.Baselines[0].Baseline.Study.Name))
        {
            Hold(entry, file);
        }
    }

    private void Hold(GateEntry entry, string file)
    {
        claimed.Add(file);
        entry.Baselines.Add((file, Load(file)));
    }

    private Baseline Load(string file) => loaded.TryGetValue(file, out var known) ? known : loaded[file] = Baseline.Load(file);
}
