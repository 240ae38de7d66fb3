using System.Globalization;
using System.Text;
using Gstc.Properties;
using static System.FormattableString;

namespace Gstc.Cli.Tests;

/// <summary>Exported C against the C# that it came from. GSTC_EXPORT_STEPS sets the length of every case.</summary>
public class ExportBitsTests
{
    private const string Sanitized =
        ExportedDevice.Strict + " -O1 -fsanitize=address,undefined -fno-sanitize-recover=all";

    private static readonly double[] Absurd =
        [double.PositiveInfinity, double.NegativeInfinity, 1e308, -1e308, 1e150, 65535, -5000, double.Epsilon, -0.0];

    [SkippableTheory]
    [InlineData("kalman-filter", 100_000)]
    [InlineData("guarded-subject-1", 100_000)]
    public void Both_compilers_give_the_same_doses_without_a_warning_or_a_sanitizers_complaint(string name, int steps)
    {
        using var device = new ExportedDevice(DeviceStudies.Text(name));
        var doses = Script(device, steps);

        AssertDoses(doses, device, "gcc", Sanitized);
        AssertDoses(doses, device, "clang", Sanitized);
    }

    /// <summary>With these flags a compiler fuses products where it can, unless the file stops it.</summary>
    [SkippableTheory]
    [InlineData("population-50g", "gcc")]
    [InlineData("subject-1", "clang")]
    [InlineData("guarded-uva-padova", "gcc")]
    [InlineData("narrowing", "clang")]
    [InlineData("guarded-filter", "gcc")]
    [InlineData("guarded-observer", "clang")]
    [InlineData("prompt-lag", "gcc")]
    public void Every_kind_of_device_gives_the_same_doses_with_a_compilers_own_defaults(string name, string compiler)
    {
        using var device = new ExportedDevice(DeviceStudies.Text(name));
        var doses = Script(device, 3000);

        AssertDoses(doses, device, compiler, "-O2 -march=native -Wall -Wextra -pedantic -Wshadow -Werror");
        if (Environment.GetEnvironmentVariable("GSTC_EXPORT_STEPS") is not null)
        {
            AssertDoses(doses, device, "gcc", Sanitized);
            AssertDoses(doses, device, "clang", Sanitized);
        }
    }

    [SkippableFact]
    public void A_guard_that_has_lost_its_shadow_or_was_never_started_gives_nothing_and_one_takes_any_request()
    {
        using var device = new ExportedDevice(DeviceStudies.Text("guarded-subject-1"));
        File.WriteAllText(device["main.c"], """
            #include <math.h>
            #include <stdio.h>
            #include "gstc_controller.h"
            int main(void) {
                static gstc_state state;
                printf("%g ", gstc_step(&state, 0, 300));
                gstc_start(&state);
                printf("%g ", gstc_guard(&state, 300, 7.5));
                printf("%g ", gstc_guard(&state, 300, NAN));
                printf("%g ", gstc_guard(&state, 300, -3));
                printf("%g ", gstc_guard(&state, 300, INFINITY));
                gstc_given(&state, 1e300);
                printf("%g ", gstc_guard(&state, 300, 7.5));
                printf("%d", state.guard.has_shadow);
                return 0;
            }
            """);

        Assert.Equal((0, "0 7.5 0 0 144 0 0"), device.Shell(device.Compile()));
    }

    private static void AssertDoses(List<double> expected, ExportedDevice device, string compiler, string flags)
    {
        var program = device.Compile(compiler, flags);
        var (exitCode, output) = device.Shell($"ASAN_OPTIONS=detect_leaks=0 {program} < lines.txt");

        Assert.True(exitCode == 0, output[Math.Max(0, output.Length - 2000)..]);
        Assert.Equal(
            expected.Select(BitConverter.DoubleToInt64Bits),
            output.TrimEnd().Split('\n').Select(line =>
                BitConverter.DoubleToInt64Bits(double.Parse(line, CultureInfo.InvariantCulture))));
    }

    private static List<double> Script(ExportedDevice device, int steps)
    {
        steps = int.TryParse(Environment.GetEnvironmentVariable("GSTC_EXPORT_STEPS"), out var asked) ? asked : steps;
        var (lines, doses) = DeviceControl.UseOwn(device.Study, new Runs(device.Study, steps));
        File.WriteAllText(device["lines.txt"], lines);
        Assert.InRange(doses.Count(dose => dose > 0 && dose < 144), steps / 50, steps);
        return doses;
    }

    /// <summary>The readings of a check, and in every other run absurd ones and a pump that is told less.</summary>
    private sealed class Runs(Study study, int steps) : IControllerUse<(string, List<double>)>
    {
        public (string, List<double>) With<TState>(IController<TState> controller)
        {
            var (lines, doses, random) = (new StringBuilder(), new List<double>(), new SeededRandom(20));
            for (var run = 0; run < 10; run++)
            {
                var (state, given, readings) = (controller.Initial, 17.0, new PortReadings(study, random));
                lines.Append(Invariant($"start {study.ControlInterval} 144 17 and more\nunknown 1 2\n"));
                for (var step = 0; step < steps / 10; step++)
                {
                    var (minute, isOdd) = (step * study.ControlInterval, run % 2 == 1 && random.Next(60) == 0);
                    var reading = isOdd && random.Next(3) == 0
                        ? Absurd[random.Next(Absurd.Length)]
                        : readings.Next(tried => controller.Step(state, minute, tried).Rate);
                    var decision = controller.Step(state, minute, reading);
                    lines.Append(Invariant($"step {minute} {reading} {given}\n"));
                    doses.Add(decision.Rate);
                    given = isOdd ? decision.Rate * random.NextDouble() : decision.Rate;
                    state = isOdd ? controller.Given(state, reading, decision, given) : decision.Next;
                }
            }

            return (lines.ToString(), doses);
        }
    }
}
