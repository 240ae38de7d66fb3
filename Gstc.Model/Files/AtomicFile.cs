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
    public static void Write(string path, Action<Stream> write)
    {
        if (string.IsNullOrWhiteSpace(path) || path.Contains('\0') || Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw new InputException(null, "this is not the name of a file", "Name a file to write.", path);
        }

        try
        {
            var file = new FileInfo(path);
            var target = file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
            if (!TryWriteInPlace(file.FullName, target, write))
            {
                Replace(target, write);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(null, $"the file cannot be written ({error.Message.TrimEnd('.')})", "Check the folder, its permissions and the free space.", path);
        }
    }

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

        static bool IsDevice(string name) => name.StartsWith("/dev/", StringComparison.Ordinal) && !name.StartsWith("/dev/shm/", StringComparison.Ordinal);
    }

    private static void Replace(string target, Action<Stream> write)
    {
        var folder = Directory.CreateDirectory(Path.GetDirectoryName(target)!).FullName;
        var draft = Path.Combine(folder, $".gstc-{Guid.NewGuid():N}.tmp");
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
