using System.Runtime.InteropServices;

namespace Gstc.Cli;

/// <summary>
/// Ctrl-C and SIGTERM. The first asks the command to stop, and ends the process once this is disposed; a second ends it at once.
/// After Ctrl-C it dies by the signal, because a shell goes on with its loop or script after a program that merely exits.
/// </summary>
internal sealed class Interruption : IDisposable
{
    /// <summary>A container's first process is immune to its own signal, and has to exit in the usual way.</summary>
    private static readonly TimeSpan TimeToDie = TimeSpan.FromSeconds(2);

    private readonly CancellationTokenSource stop = new();
    private readonly TaskCompletionSource cleanedUp = new();
    private readonly PosixSignalRegistration[] registrations;
    private int signals;
    private volatile bool isDying;

    public Interruption() => registrations = [PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle), PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle)];

    public CancellationToken Token => stop.Token;

    public void Dispose()
    {
        Array.ForEach(registrations, registration => registration.Dispose());
        cleanedUp.SetResult();
        if (isDying)
        {
            Thread.Sleep(TimeToDie);
        }
    }

    /// <summary>Each signal has a thread of its own. When this returns without cancelling it, the runtime lets the signal end the process.</summary>
    private void Handle(PosixSignalContext signal)
    {
        if (Interlocked.Increment(ref signals) > 1)
        {
            return;
        }

        // On Windows the shell sees Ctrl-C for itself. To die by SIGTERM would give 143, where scripts are promised 130.
        isDying = signal.Signal == PosixSignal.SIGINT && !OperatingSystem.IsWindows();
        signal.Cancel = !isDying;
        stop.Cancel();
        if (isDying)
        {
            cleanedUp.Task.Wait();
        }
    }
}
