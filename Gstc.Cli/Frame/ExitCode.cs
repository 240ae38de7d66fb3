namespace Gstc.Cli;

/// <summary>The exit codes. Scripts depend on them.</summary>
internal static class ExitCode
{
    /// <summary>Certified; or, for other commands, nothing broke.</summary>
    public const int Passed = 0;

    /// <summary>Refuted; or a test, check or baseline failed.</summary>
    public const int Broken = 1;

    public const int Unknown = 2;

    public const int BadInput = 3;

    public const int ToolFailed = 4;

    /// <summary>What shells report for a process that Ctrl-C ended.</summary>
    public const int Interrupted = 130;
}
