using System.Globalization;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Gstc.Benchmarks;

if (args is ["tightness", var seconds, .. var seeds])
{
    Tightness.Run(TimeSpan.FromSeconds(long.Parse(seconds, CultureInfo.InvariantCulture)), seeds.Length == 0 ? Enumerable.Range(1, 50) : seeds.Select(int.Parse));
    return;
}

if (args is ["cohort", var size, var spread])
{
    CohortTable.Write(int.Parse(size), int.Parse(spread), Console.Out);
    return;
}

if (args is ["paper", .. var rest])
{
    Environment.ExitCode = PaperCommand.Run(rest, Console.Out, Console.Error);
    return;
}

if (args is ["logs", var patients, .. var logs])
{
    FromLogs.Run(patients, logs, Console.Out);
    return;
}

if (args is ["guarded-logs", var table, var weaker, .. var made])
{
    FromLogs.RunGuarded(table, double.Parse(weaker, CultureInfo.InvariantCulture), made, Console.Out);
    return;
}

if (args is ["held-out", .. var real])
{
    HeldOutLogs.Run(real, Console.Out);
    return;
}

// In process, so that a run needs no second build of the solution.
var config = DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance));
BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args, config);
