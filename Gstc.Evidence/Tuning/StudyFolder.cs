using Gstc.Model;
using static System.FormattableString;
using static Gstc.Evidence.Wording;

namespace Gstc.Evidence;

/// <summary>
/// The directory of a tuned cohort. Whatever has one of its names is moved aside before the work starts, so however the run ends,
/// a file of such a name is this run's, and no earlier one is lost.
/// </summary>
internal sealed class StudyFolder
{
    public const string SummaryName = "summary.csv";

    private readonly string[] names;
    private readonly List<string> warnings = [];
    private int saved;

    private StudyFolder(string directory, string[] names)
    {
        Location = directory;
        this.names = names;
    }

    public string Location { get; }

    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>How many studies have been written.</summary>
    public int Saved => saved;

    /// <exception cref="InputException">The directory cannot be used, or one of the <paramref name="inputs"/> would be replaced.</exception>
    public static StudyFolder Reserve(string directory, IReadOnlyList<string> ids, IReadOnlyList<string> inputs)
    {
        var folder = new StudyFolder(directory, StudyFileNames.Of(ids));
        try
        {
            AtomicFile.CheckFolder(Path.GetFullPath(directory));
            folder.MakeRoom(inputs);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var remedy = string.Join(' ', folder.warnings.Prepend("Name another, or check its permissions and the free space."));
            throw new InputException(null, $"the directory cannot be used ({error.Message.TrimEnd('.')})", remedy, directory);
        }

        var renamed = ids.Where((id, row) => folder.names[row] != id + StudyFileNames.Extension).ToList();
        if (renamed.Count > 0)
        {
            folder.warnings.Add($"The file of {CohortTuningText.Some(renamed)} gets another name than the id, to suit every file system. {SummaryName} lists the names.");
        }

        return folder;
    }

    public void CheckWritable(int row) => AtomicFile.CheckWritable(Path.Combine(Location, names[row]));

    /// <summary>Writes a patient's certified study, and gives its path. It replaces nothing, whatever else the file system takes for the same name.</summary>
    public string Save(int row, TuneResult result)
    {
        var path = Path.Combine(Location, names[row]);
        if (File.Exists(path))
        {
            throw new InputException(null, "a file of this name appeared during the run, and was left as it is", "Give each run a directory of its own.", path);
        }

        result.Save(path);
        Interlocked.Increment(ref saved);
        return path;
    }

    public void SaveSummary(string csv) => AtomicFile.Write(Path.Combine(Location, SummaryName), csv);

    private void MakeRoom(IReadOnlyList<string> inputs)
    {
        var own = names.Append(SummaryName).ToHashSet(StudyFileNames.Comparer);
        var present = Directory.Exists(Location) ? Directory.GetFiles(Location) : [];
        var isInTheWay = present.Order(StringComparer.Ordinal).ToLookup(path => own.Contains(Path.GetFileName(path)));
        if (isInTheWay[true].FirstOrDefault(IsInput) is { } input)
        {
            throw new InputException(null, "this command reads that file, and would write one of its name", "Write to another directory.", input);
        }

        MoveAside([.. isInTheWay[true]]);
        var others = isInTheWay[false].Where(path => path.EndsWith(StudyFileNames.Extension, StringComparison.OrdinalIgnoreCase) && !IsInput(path)).ToList();
        if (others.Count > 0)
        {
            warnings.Add($"{Location} also holds {CohortTuningText.Some([.. others.Select(path => Path.GetFileName(path))])}, which this run does not write.");
        }

        bool IsInput(string path) => inputs.Any(input => RealPath.Same(input, path));
    }

    private void MoveAside(string[] files)
    {
        if (files.Length == 0)
        {
            return;
        }

        var earlier = Enumerable.Range(1, int.MaxValue).Select(number => Path.Combine(Location, Invariant($"earlier-{number}"))).First(path => !Path.Exists(path));
        Directory.CreateDirectory(earlier);
        var moved = 0;
        try
        {
            foreach (var file in files)
            {
                File.Move(file, Path.Combine(earlier, Path.GetFileName(file)));
                moved++;
            }
        }
        finally
        {
            warnings.Add($"Moved {Count(moved, "file")} that this run would replace to {earlier}.");
        }
    }
}
