using System.Text;

namespace Gstc.Model;

/// <summary>Writes a file whole or not at all: a kill, a full disk or an exception leaves what was there before.</summary>
internal static class AtomicFile
{
    /// <summary>Writes UTF-8 without a byte-order mark.</summary>
    public static void Write(string path, string text) => WriteText(path, writer => writer.Write(text));

    public static void Write(string path, byte[] bytes) => Write(path, stream => stream.Write(bytes));

    /// <summary>Writes UTF-8 with LF line ends, without holding it all in memory.</summary>
    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true) { NewLine = "\n" };
        write(writer);
    });

    /// <summary>Creates missing folders, follows a symbolic link, and keeps the permissions of a file that it replaces.</summary>
    public static void Write(string path, Action<Stream> write) => Guarded(path, target =>
    {
        if (!TryWriteInPlace(Path.GetFullPath(path), target, write))
        {
            Replace(target, write);
        }
    });

    /// <summary>Fails as a write would, so that no work is spent on a file that cannot be had. It leaves no file or folder behind.</summary>
    public static void CheckWritable(string path) => Guarded(path, target =>
    {
        // Opening a pipe would wait for its reader, and closing it would send the reader away. Only an open tells a pipe from an empty file.
        var isDevice = IsDevice(Path.GetFullPath(path));
        var mayBePipe = isDevice || IsDevice(target) ? File.Exists(path) : new FileInfo(target) is { Exists: true, Length: 0, IsReadOnly: false };
        if (mayBePipe)
        {
            return;
        }

        try
        {
            File.OpenHandle(target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite).Dispose();
        }
        catch (IOException error) when (error is FileNotFoundException or DirectoryNotFoundException && !isDevice)
        {
            // It is a new file.
        }

        CheckFolder(Path.GetDirectoryName(target)!);
    });

    private static void Guarded(string path, Action<string> useTarget)
    {
        if (string.IsNullOrWhiteSpace(path) || path.Contains('\0') || Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw new InputException(null, "this is not the name of a file", "Name a file to write.", path);
        }

        try
        {
            useTarget(RealPath.Of(path));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(null, $"the file cannot be written ({error.Message.TrimEnd('.')})", "Check the folder, its permissions and the free space.", path);
        }
    }

    /// <summary>Permissions do not tell: the disk may be read-only, and root passes them all. So this makes a file in the nearest folder that exists.</summary>
    public static void CheckFolder(string folder)
    {
        while (!Path.Exists(folder) && Path.GetDirectoryName(folder) is { } above)
        {
            folder = above;
        }

        try
        {
            File.OpenHandle(DraftIn(folder), FileMode.CreateNew, FileAccess.Write, FileShare.None, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException(File.Exists(folder) ? $"{folder} is not a folder" : $"no file can be made in {folder}", error);
        }
    }

    private static string DraftIn(string folder) => Path.Combine(folder, $".gstc-{Guid.NewGuid():N}.tmp");

    private static bool IsDevice(string path) => path.StartsWith("/dev/", StringComparison.Ordinal) && !path.StartsWith("/dev/shm/", StringComparison.Ordinal);

    /// <summary>A pipe or a device such as /dev/null must be written to, never renamed over.</summary>
    private static bool TryWriteInPlace(string path, string target, Action<Stream> write)
    {
        if (!IsDevice(path) && !File.Exists(target))
        {
            return false;
        }

        using var existing = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        if (existing.CanSeek)
        {
            if (!IsDevice(path) && !IsDevice(target))
            {
                return false;
            }

            // /dev/stdout may be a file that the shell has opened for appending.
            existing.Seek(0, SeekOrigin.End);
        }

        write(existing);
        return true;
    }

    private static void Replace(string target, Action<Stream> write)
    {
        var folder = Directory.CreateDirectory(Path.GetDirectoryName(target)!).FullName;
        var draft = DraftIn(folder);
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write))
            {
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                {
                    File.SetUnixFileMode(draft, File.GetUnixFileMode(target));
                }

                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(draft, target, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
