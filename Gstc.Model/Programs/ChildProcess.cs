namespace Gstc.Model;

/// <summary>
/// A command in the system's shell, with pipes to it. Disposing of it ends the command and all that it started, and so
/// does the end of this process, however that comes. Ctrl-C does not reach it.
/// </summary>
internal abstract class ChildProcess : IDisposable
{
    /// <summary>Its standard error. Whoever reads that disposes of it.</summary>
    public abstract Stream Errors { get; }

    public static ChildProcess Start(string command) =>
        OperatingSystem.IsWindows() ? new WindowsChild(command) : new UnixChild(command);

    /// <summary>Writes a few short lines. False if its input is full or closed.</summary>
    public abstract bool TryWrite(ReadOnlySpan<byte> lines);

    /// <summary>How many bytes came: 0 at the end of its output, and null if none came in time.</summary>
    public abstract int? Read(Span<byte> buffer, TimeSpan wait);

    public abstract void CloseInput();

    /// <summary>As a shell gives it, with 128 added to a signal. Null if it has not ended in time.</summary>
    public abstract int? ExitCode(TimeSpan wait);

    public abstract void Dispose();
}
