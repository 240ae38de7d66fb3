using System.Collections;
using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.IO.Pipes;
using System.Runtime.InteropServices;

namespace Gstc.Model;

/// <summary>
/// A child in a session and a process group of its own, which <see cref="Process"/> cannot make. They tell what it has
/// started, even where a parent has gone. This is for Linux and macOS.
/// </summary>
internal sealed class UnixChild : ChildProcess
{
    private const short CanRead = 1, CanWrite = 4;
    private const int KillSignal = 9, NoHang = 1, Interrupted = 4;

    /// <summary>Nothing is written to its input, which closes when this process dies, even by SIGKILL.</summary>
    private const string Watch = "exec >/dev/null 2>&1; read line; kill -s KILL -- -$1; pkill -KILL -s $1";

    private static readonly short NewSession = (short)(OperatingSystem.IsLinux() ? 0x80 : 0x400);

    private readonly AnonymousPipeServerStream input = new(PipeDirection.Out), lifeline = new(PipeDirection.Out);
    private readonly AnonymousPipeServerStream output = new(PipeDirection.In), errors = new(PipeDirection.In);
    private readonly int child, watcher;
    private int? exitCode;

    public UnixChild(string command)
    {
        try
        {
            child = Spawn(["sh", "-c", command], input, output, errors);
            watcher = Spawn(["sh", "-c", Watch, "sh", child.ToString(CultureInfo.InvariantCulture)], lifeline);
        }
        catch (Win32Exception)
        {
            errors.Dispose();
            Dispose();
            throw;
        }
    }

    public override Stream Errors => errors;

    public override bool TryWrite(ReadOnlySpan<byte> lines) =>
        IsReady(input, CanWrite, TimeSpan.Zero)
        && write(Descriptor(input), in lines[0], lines.Length) == lines.Length;

    public override int? Read(Span<byte> buffer, TimeSpan wait) =>
        IsReady(output, CanRead, wait) && read(Descriptor(output), ref buffer[0], buffer.Length) is >= 0 and var count
            ? (int)count
            : null;

    public override void CloseInput() => input.Dispose();

    public override int? ExitCode(TimeSpan wait)
    {
        var began = Stopwatch.GetTimestamp();
        while ((exitCode ??= Reap(child, NoHang)) is null && Stopwatch.GetElapsedTime(began) < wait)
        {
            Thread.Sleep(1);
        }

        return exitCode;
    }

    public override void Dispose()
    {
        if (child > 0)
        {
            KillTree();
            _ = kill(-child, KillSignal);
            KillSession();

            // One that belongs to another user cannot be signalled, and is not waited for long.
            input.Dispose();
            ExitCode(TimeSpan.FromSeconds(1));
        }

        if (watcher > 0)
        {
            _ = kill(watcher, KillSignal);
            Reap(watcher, 0);
        }

        Array.ForEach([input, output, lifeline], pipe => pipe.Dispose());
    }

    /// <summary>Starts a shell, with the <paramref name="pipes"/> as its first descriptors.</summary>
    private static int Spawn(string[] arguments, params AnonymousPipeServerStream[] pipes)
    {
        // Room for two structures whose layout is the C library's secret.
        long[] actions = new long[128], attributes = new long[128];
        var words = Strings(arguments);
        var variables = Strings(
            Environment.GetEnvironmentVariables().Cast<DictionaryEntry>().Select(each => $"{each.Key}={each.Value}"));
        try
        {
            Check(posix_spawn_file_actions_init(actions));
            Check(posix_spawnattr_init(attributes));
            Check(posix_spawnattr_setflags(attributes, NewSession));
            foreach (var (number, pipe) in pipes.Index())
            {
                var end = (int)pipe.ClientSafePipeHandle.DangerousGetHandle();
                Check(posix_spawn_file_actions_adddup2(actions, end, number));
            }

            Check(posix_spawn(out var id, in "/bin/sh\0"u8[0], actions, attributes, words, variables));
            return id;
        }
        finally
        {
            _ = posix_spawn_file_actions_destroy(actions);
            _ = posix_spawnattr_destroy(attributes);
            Array.ForEach([.. words, .. variables], Marshal.FreeCoTaskMem);
            Array.ForEach(pipes, pipe => pipe.DisposeLocalCopyOfClientHandle());
        }

        static nint[] Strings(IEnumerable<string> texts) => [.. texts.Select(Marshal.StringToCoTaskMemUTF8), 0];

        static void Check(int error)
        {
            if (error != 0)
            {
                throw new Win32Exception(error);
            }
        }
    }

    private static int Descriptor(PipeStream pipe) => (int)pipe.SafePipeHandle.DangerousGetHandle();

    private static bool IsReady(PipeStream pipe, short events, TimeSpan wait)
    {
        var request = new PollRequest(Descriptor(pipe), events, 0);
        int ready;
        do
        {
            ready = poll(ref request, 1, (int)wait.TotalMilliseconds);
        }
        while (ready < 0 && Marshal.GetLastPInvokeError() == Interrupted);
        return ready > 0;
    }

    /// <summary>Null while it runs. Where SIGCHLD is ignored the system keeps no code, and this gives 0.</summary>
    private static int? Reap(int process, int options) =>
        waitpid(process, out var status, options) == 0 ? null
        : (status & 0x7f) is > 0 and var signal ? 128 + signal
        : (status >> 8) & 0xff;

    /// <summary>Reaches the descendants that made groups of their own, as <c>timeout</c> does.</summary>
    private void KillSession()
    {
        foreach (var process in Process.GetProcesses())
        {
            if (getsid(process.Id) == child)
            {
                _ = kill(process.Id, KillSignal);
            }

            process.Dispose();
        }
    }

    /// <summary>Reaches those that made sessions of their own, as long as their parents live.</summary>
    private void KillTree()
    {
        try
        {
            if (ExitCode(TimeSpan.Zero) is null)
            {
                using var root = Process.GetProcessById(child);
                root.Kill(entireProcessTree: true);
            }
        }
        catch (Exception error) when (
            error is ArgumentException or InvalidOperationException or AggregateException or Win32Exception)
        {
            // It has just ended, or a part of it belongs to another user.
        }
    }

    [DllImport("libc")]
    private static extern int posix_spawn(
        out int id, in byte path, long[] actions, long[] attributes, nint[] arguments, nint[] environment);

    [DllImport("libc")]
    private static extern int posix_spawn_file_actions_init([In, Out] long[] actions);

    [DllImport("libc")]
    private static extern int posix_spawn_file_actions_adddup2([In, Out] long[] actions, int from, int to);

    [DllImport("libc")]
    private static extern int posix_spawn_file_actions_destroy([In, Out] long[] actions);

    [DllImport("libc")]
    private static extern int posix_spawnattr_init([In, Out] long[] attributes);

    [DllImport("libc")]
    private static extern int posix_spawnattr_setflags([In, Out] long[] attributes, short flags);

    [DllImport("libc")]
    private static extern int posix_spawnattr_destroy([In, Out] long[] attributes);

    [DllImport("libc", SetLastError = true)]
    private static extern int poll(ref PollRequest request, nuint count, int milliseconds);

    [DllImport("libc")]
    private static extern nint read(int descriptor, ref byte buffer, nint count);

    [DllImport("libc")]
    private static extern nint write(int descriptor, in byte buffer, nint count);

    [DllImport("libc")]
    private static extern int kill(int process, int signal);

    [DllImport("libc")]
    private static extern int getsid(int process);

    [DllImport("libc")]
    private static extern int waitpid(int process, out int status, int options);

    private record struct PollRequest(int Descriptor, short Events, short Found);
}
