using System.Text;
using Gstc.Model;

namespace Gstc.Evidence;

/// <summary>
/// Puts a bundle's files in a directory, all or none. They are first written to a hidden draft, so a full disk changes nothing.
/// The draft then takes the directory's place in one step. A directory that cannot be replaced, because it holds other
/// files or is a mount point, say, has the finished draft's files moved in; the next write completes a move that was cut short.
/// </summary>
internal sealed class BundleDirectory
{
    /// <summary>A finished draft whose files are being moved in.</summary>
    public const string Pending = ".gstc-pending";

    /// <summary>ENOSPC. A full disk is a failure, where a read-only one is bad input.</summary>
    private const int NoSpace = 28;

    private readonly string given;
    private readonly string root;

    public BundleDirectory(string path)
    {
        given = path;
        if (string.IsNullOrWhiteSpace(path) || path.Contains('\0'))
        {
            throw Refusal("this is not the name of a directory");
        }

        root = RealPath.Of(path);
        for (var above = root; above is not null && !Directory.Exists(above); above = Path.GetDirectoryName(above))
        {
            if (File.Exists(above))
            {
                throw Refusal($"{Path.GetFileName(above)} is a file, not a directory");
            }
        }
    }

    /// <summary>Called before each change to the disk, so that tests can stop a write at every one.</summary>
    public Action BeforeStep { get; init; } = () => { };

    /// <summary>Refuses, before any work is done, a directory that cannot be written or where a bundle of these <paramref name="inputs"/> would lose something.</summary>
    public void Reserve(IReadOnlyDictionary<string, byte[]> inputs) => Guarded(() =>
    {
        Claim(inputs, [.. inputs.Keys, Manifest.Result, Manifest.Report, Manifest.Provenance]);
        try
        {
            Manifest.Folders.Select(In).Append(root).ToList().ForEach(AtomicFile.CheckFolder);
        }
        catch (IOException error) when (error.InnerException?.HResult != NoSpace)
        {
            throw new UnauthorizedAccessException(error.Message, error);
        }
    });

    public void Write(IReadOnlyDictionary<string, byte[]> files) => Guarded(() =>
    {
        var earlier = Claim(files, files.Keys);
        var all = new Dictionary<string, byte[]>(files) { [Manifest.Name] = [.. files[Manifest.Name], .. Encoding.UTF8.GetBytes(OthersLines())] };
        if (!TryReplace(all, earlier))
        {
            WithDraft(root, all, draft => Step(() => Directory.Move(draft, In(Pending))));
            FinishMove();
        }
    });

    private static void Create(string path, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        using var file = File.OpenHandle(path, FileMode.CreateNew, FileAccess.Write);
        try
        {
            RandomAccess.Write(file, bytes, 0);
            RandomAccess.FlushToDisk(file);
        }
        catch (ArgumentOutOfRangeException error)
        {
            // That is how .NET reports a limit on the size of files.
            throw new IOException($"{Path.GetFileName(path)} is larger than files may be here", error);
        }
    }

    private static void Remove(string directory, IEnumerable<string> names)
    {
        foreach (var path in names.Select(name => Path.Combine(directory, name)).Where(File.Exists))
        {
            File.Delete(path);
        }
    }

    private static void RemoveEmptied(string draft)
    {
        foreach (var folder in Manifest.Folders.Append(""))
        {
            RemoveIfEmpty(Path.Combine(draft, folder));
        }
    }

    private static void RemoveIfEmpty(string directory)
    {
        if (Directory.Exists(directory) && !Directory.EnumerateFileSystemEntries(directory).Any())
        {
            Directory.Delete(directory);
        }
    }

    /// <summary>
    /// The files of the bundle that is there now, having made sure that <paramref name="names"/> replace no others, and that every
    /// edit to that bundle is in the <paramref name="next"/> one.
    /// </summary>
    private HashSet<string> Claim(IReadOnlyDictionary<string, byte[]> next, IEnumerable<string> names)
    {
        FinishMove();
        var earlier = Manifest.Read(root);
        HashSet<string> ours = earlier is null ? [] : [.. earlier.Keys.Where(Manifest.IsWrittenByUs), Manifest.Name];
        if (names.Append(Manifest.Name).FirstOrDefault(name => Directory.Exists(In(name)) || (File.Exists(In(name)) && !ours.Contains(name))) is { } taken)
        {
            throw Refusal($"its {taken} is not part of a bundle, and would be replaced");
        }

        if (Manifest.Folders.FirstOrDefault(folder => File.Exists(In(folder)) || new DirectoryInfo(In(folder)).LinkTarget is not null) is { } blocked)
        {
            throw Refusal($"its {blocked} is a file or a link");
        }

        // Somebody who edits a file may make the list of hashes again, but hardly the provenance.
        var written = Provenance.HashesIn(Provenance.Read(root));
        foreach (var (name, listed) in earlier?.Where(file => ours.Contains(file.Key) && File.Exists(In(file.Key))) ?? [])
        {
            var hash = Manifest.HashOfFile(In(name));
            var isEdited = hash != listed || hash != written.GetValueOrDefault(name, hash);
            var isKept = isEdited && name is Manifest.Study or Manifest.Table && next.TryGetValue(name, out var bytes)
                && TextFile.Read(In(name), Manifest.MaxBytes) == Encoding.UTF8.GetString(bytes);
            if (isEdited && !isKept)
            {
                throw Refusal($"its {name} has been edited, and the edits would be lost");
            }
        }

        return ours;
    }

    /// <summary>The lines that somebody added to the list of hashes for files of their own, where they are still true.</summary>
    private string OthersLines() => string.Concat(
        from file in Manifest.Read(root) ?? []
        where !Manifest.IsWrittenByUs(file.Key) && File.Exists(In(file.Key)) && Manifest.HashOfFile(In(file.Key)) == file.Value
        select Manifest.Line(file.Key, file.Value));

    private bool TryReplace(IReadOnlyDictionary<string, byte[]> files, HashSet<string> earlier)
    {
        if (Path.GetDirectoryName(root) is not { } parent)
        {
            return false;
        }

        if (!Directory.Exists(root))
        {
            WithDraft(parent, files, draft => Step(() => Directory.Move(draft, root)));
            return true;
        }

        // Replacing the working directory would leave the user's shell in one that is gone.
        var inUse = (Environment.CurrentDirectory + Path.DirectorySeparatorChar).StartsWith(root + Path.DirectorySeparatorChar, StringComparison.Ordinal);
        if (OperatingSystem.IsWindows() || inUse || Entries().Any(name => !Manifest.Folders.Contains(name) && !earlier.Contains(name)))
        {
            return false;
        }

        var (swapped, mode) = (false, File.GetUnixFileMode(root));
        try
        {
            WithDraft(parent, files, draft => Step(() =>
            {
                if (!OperatingSystem.IsWindows())
                {
                    File.SetUnixFileMode(draft, mode);
                }

                swapped = DirectorySwap.Try(draft, root);
                Remove(draft, swapped ? earlier : []);
            }));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException && !swapped)
        {
            // The parent may be read-only or on another disk, while the directory itself has room.
        }

        return swapped;
    }

    private void WithDraft(string parent, IReadOnlyDictionary<string, byte[]> files, Action<string> commit)
    {
        var draft = Path.Combine(parent, $".gstc-draft-{Guid.NewGuid():N}");
        try
        {
            foreach (var (name, bytes) in files)
            {
                Step(() => Create(Path.Combine(draft, name), bytes));
            }

            commit(draft);
        }
        finally
        {
            Remove(draft, files.Keys);
            RemoveEmptied(draft);
        }
    }

    /// <summary>Every step can be repeated, and the list of hashes moves last, so this may be cut short anywhere.</summary>
    private void FinishMove()
    {
        var pending = In(Pending);
        if (Manifest.Read(pending) is { } next)
        {
            Step(() => Remove(root, Manifest.Read(root)?.Keys.Where(Manifest.IsWrittenByUs).Except(next.Keys) ?? []));
            foreach (var name in next.Keys.Where(Manifest.IsWrittenByUs).Append(Manifest.Name).Where(name => File.Exists(Path.Combine(pending, name))))
            {
                Directory.CreateDirectory(Path.GetDirectoryName(In(name))!);
                Step(() => File.Move(Path.Combine(pending, name), In(name), overwrite: true));
            }
        }

        RemoveEmptied(pending);
    }

    private IEnumerable<string> Entries() =>
        Directory.EnumerateFileSystemEntries(root, "*", SearchOption.AllDirectories).Select(path => Path.GetRelativePath(root, path));

    private string In(string name) => Path.Combine(root, name);

    private void Step(Action change)
    {
        BeforeStep();
        change();
    }

    private void Guarded(Action action)
    {
        try
        {
            action();
        }
        catch (UnauthorizedAccessException error)
        {
            throw new InputException(null, $"the bundle cannot be written ({error.Message.TrimEnd('.')})", "Check the directory's permissions, or name another.", given);
        }
        catch (IOException error)
        {
            throw new IOException($"{given}: the bundle cannot be written ({error.Message.TrimEnd('.')}). Check the directory and the free space.", error);
        }
    }

    private InputException Refusal(string problem) => new(null, problem, "Name a new or empty directory for the bundle.", given);
}
