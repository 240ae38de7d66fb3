using System.Diagnostics;

namespace Gstc.Cli.Tests;

/// <summary>A study's export in a directory of its own, to edit, compile and run.</summary>
internal sealed class ExportedDevice : IDisposable
{
    public const string Source = "gstc_controller.c", Header = "gstc_controller.h";
    public const string Strict = "-std=c99 -Wall -Wextra -pedantic -Werror";

    private readonly TemporaryDirectory directory = new();

    public ExportedDevice(string study)
    {
        Study = Study.Parse(study);
        GstcRun.Of("export", directory.Write("study.toml", study), "--out", directory.Root).Exits(0);
    }

    public Study Study { get; }

    public string this[string name] => directory[name];

    /// <summary>Fails if there is nothing to replace.</summary>
    public ExportedDevice Edit(string file, string old, string replacement)
    {
        var text = File.ReadAllText(this[file]);
        Assert.Contains(old, text);
        directory.Write(file, text.Replace(old, replacement));
        return this;
    }

    /// <summary>Gives the program. Skips the test without that compiler.</summary>
    public string Compile(string compiler = "gcc", string flags = Strict)
    {
        Assert.Equal((0, ""), TryCompile(compiler, $"{flags} {Source} main.c -o device"));
        return this["device"];
    }

    public (int ExitCode, string Output) TryCompile(string compiler, string arguments)
    {
        Skip.If(Shell($"command -v {compiler}").ExitCode != 0, $"{compiler} is not installed.");
        return Shell($"{compiler} {arguments}");
    }

    /// <summary>Its standard output and error together.</summary>
    public (int ExitCode, string Output) Shell(string command)
    {
        Skip.If(OperatingSystem.IsWindows(), "It needs sh.");
        using var shell = Process.Start(new ProcessStartInfo("sh", ["-c", $"({command}) 2>&1"])
        {
            WorkingDirectory = directory.Root,
            RedirectStandardOutput = true,
        });
        var output = shell.StandardOutput.ReadToEnd();
        shell.WaitForExit();
        return (shell.ExitCode, output);
    }

    public void Dispose() => directory.Dispose();
}

/// <summary>The examples, and edits of them that take each other path through the export.</summary>
internal static class DeviceStudies
{
    private const string Device = "[device]", Steps = "[device]\ndose_step = 0.05";

    private static readonly (string, string)[] Narrowing =
    [
        ("funnel_x = 0.0096", "funnel_x = { p = 0.03, q = 0.0096, mu = 0.01 }"),
        ("funnel_i = 65", "funnel_i = { p = 90, q = 65, mu = 0.3 }"),
    ];

    public static string Text(string name) => name switch
    {
        "steps" => EditedExample.Text("subject-1", (Device, Steps)),
        "narrowing" => EditedExample.Text("kalman-filter", [.. Narrowing, (Device, Steps)]),
        "guarded-filter" => EditedExample.Text(
            "kalman-filter",
            ("[70, 180]", "[70, inf]"),
            ("sample_time = 5", "sample_time = 0.7\nguard = true\npump_error = 0.3\nsensor_error_relative = 0.15")),
        "guarded-observer" => EditedExample.Text(
            "subject-1", ("[70, 270]", "[70, inf]"), (Device, Steps + "\nguard = true")),
        "prompt-lag" => EditedExample.Text(
            "population-50g",
            ("[70, 180]", "[70, inf]"),
            ("[population]", "[population]\ninsulin_lag = [0.5, 20]"),
            (Device, "[device]\nguard = true")),
        _ => EditedExample.Text(name),
    };
}
