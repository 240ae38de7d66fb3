using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using Microsoft.Win32.SafeHandles;

namespace Gstc.Model;

/// <summary>A child in a job, whose processes Windows ends when the last handle to it closes.</summary>
[SupportedOSPlatform("windows")]
internal sealed class WindowsChild : ChildProcess
{
    private const int ExtendedLimits = 9, KillOnClose = 0x2000;

    private readonly SafeWaitHandle job = CreateJobObjectW(0, 0);
    private readonly Process process;
    private readonly byte[] received = new byte[256];
    private Task<int>? reading;
    private Task writing = Task.CompletedTask;
    private Memory<byte> unread;

    public WindowsChild(string command)
    {
        // JOBOBJECT_EXTENDED_LIMIT_INFORMATION, whose flags follow two 64-bit times.
        var limits = new int[Environment.Is64BitProcess ? 36 : 28];
        limits[4] = KillOnClose;
        SetInformationJobObject(job, ExtendedLimits, limits, sizeof(int) * limits.Length);
        var shell = Path.Join(Environment.SystemDirectory, "cmd.exe");
        process = Process.Start(new ProcessStartInfo(shell, $"/d /s /c \"{command}\"")
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,

            // It gets a console of its own, unseen, and so no Ctrl-C from ours.
            CreateNoWindow = true,
        })!;
        AssignProcessToJobObject(job, process.SafeHandle);
    }

    public override Stream Errors => process.StandardError.BaseStream;

    public override bool TryWrite(ReadOnlySpan<byte> lines)
    {
        // A write to a full pipe never returns, so another thread makes it, and the next call learns how it went.
        if (Task.WaitAny([writing], TimeSpan.FromSeconds(5)) < 0 || writing.IsFaulted)
        {
            return false;
        }

        var (bytes, input) = (lines.ToArray(), process.StandardInput.BaseStream);
        writing = Task.Run(() =>
        {
            input.Write(bytes);
            input.Flush();
        });
        return true;
    }

    public override int? Read(Span<byte> buffer, TimeSpan wait)
    {
        if (unread.IsEmpty)
        {
            reading ??= process.StandardOutput.BaseStream.ReadAsync(received, 0, received.Length);
            if (!reading.Wait(wait))
            {
                return null;
            }

            (unread, reading) = (received.AsMemory(0, reading.Result), null);
        }

        var count = Math.Min(buffer.Length, unread.Length);
        unread.Span[..count].CopyTo(buffer);
        unread = unread[count..];
        return count;
    }

    public override void CloseInput() =>
        writing = writing.ContinueWith(_ => process.StandardInput.BaseStream.Dispose(), TaskScheduler.Default);

    public override int? ExitCode(TimeSpan wait) => process.WaitForExit(wait) ? process.ExitCode : null;

    public override void Dispose()
    {
        try
        {
            // The shell may have started something in the moment before it joined the job.
            process.Kill(entireProcessTree: true);
        }
        catch (AggregateException)
        {
            // What could not be ended here ends with the job.
        }

        job.Dispose();
        process.Dispose();
    }

    [DllImport("kernel32")]
    private static extern SafeWaitHandle CreateJobObjectW(nint attributes, nint name);

    [DllImport("kernel32")]
    private static extern bool SetInformationJobObject(SafeWaitHandle job, int kind, int[] limits, int size);

    [DllImport("kernel32")]
    private static extern bool AssignProcessToJobObject(SafeWaitHandle job, SafeProcessHandle process);
}
