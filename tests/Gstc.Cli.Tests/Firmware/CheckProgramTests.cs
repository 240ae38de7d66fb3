using System.Text.Json;
using Gstc.Properties;
using Gstc.Verify.Checking;
using static Gstc.Cli.Tests.ExportedDevice;

namespace Gstc.Cli.Tests;

public class CheckProgramTests(CheckProgramTests.Bundles bundles) : IClassFixture<CheckProgramTests.Bundles>
{
    private const string Reading = "const double reading = next_number();";

    [SkippableFact]
    public void An_export_passes_and_the_screen_says_that_this_is_a_test()
    {
        using var device = new ExportedDevice(DeviceStudies.Text("guarded-subject-1"));
        string[] check = ["check", bundles.Guarded, "--exec", device.Compile(), "--steps", "500"];

        var (screen, json) = (GstcRun.Of(check).Exits(0), GstcRun.Of([.. check, "--json"]).Exits(0).Json);

        Assert.Contains("MATCHES the certified controller in 500 of 500 doses", screen.Prose);
        Assert.Contains("a test and not a proof", screen.Prose);
        var program = json.GetProperty("program");
        Assert.True(json.GetProperty("stands").GetBoolean() && program.GetProperty("matches").GetBoolean());
        Assert.Equal(500, program.GetProperty("identical").GetInt32());
        Assert.Equal(JsonValueKind.Null, program.GetProperty("mismatch").ValueKind);
    }

    [SkippableFact]
    public void The_first_wrong_dose_is_printed_and_fails_the_gate()
    {
        using var device = new ExportedDevice(DeviceStudies.Text("guarded-subject-1"));
        device.Edit("main.c", "minute, reading)", "minute, reading) + (minute == 15)");
        string[] check = ["check", bundles.Guarded, "--exec", device.Compile()];

        var (screen, json) = (GstcRun.Of(check).Exits(1), GstcRun.Of([.. check, "--json"]).Exits(1).Json);

        Assert.Contains("DIFFERS from the certified controller. Where step 4 of run 1", screen.Prose);
        Assert.Contains("Sent step 15 ", screen.Prose);
        Assert.Contains("a test and not a proof", screen.Prose);
        Assert.False(json.GetProperty("stands").GetBoolean());
        var mismatch = json.GetProperty("program").GetProperty("mismatch");
        Assert.Equal(mismatch.GetProperty("expected").GetDouble() + 1, mismatch.GetProperty("dose").GetDouble());
    }

    [SkippableTheory]
    [InlineData("subject-1", Source, "KAPPA1 = 0.0463", "KAPPA1 = 1.001 * 0.0463")]
    [InlineData("steps", Source, "KAPPA2 = 7.9", "KAPPA2 = 0.999 * 7.9")]
    [InlineData("narrowing", Source, "FUNNEL_X_MU = 0.01", "FUNNEL_X_MU = 1.001 * 0.01")]
    [InlineData("guarded-subject-1", Source, "SHADOW_P3_HIGH = ", "SHADOW_P3_HIGH = 0.999 * ")]
    [InlineData("population-50g", Header, "double x, i;", "float x, i;")]
    [InlineData("steps", "main.c", Reading, "const float reading = next_number();")]
    [InlineData("guarded-subject-1", Source, "const double drive", "const float drive")]
    [InlineData("subject-1", Source, "observe(&before, rate, s);", "observe(&before, rate, s); s->x = before.x;")]
    [InlineData(
        "kalman-filter",
        Source,
        "*s = updated;",
        "const gstc_estimate old = *s; *s = updated; return law(minute, reading, old.x, old.i);")]
    [InlineData("kalman-filter", "main.c", "minute, reading))", "minute, reading == reading ? reading : 0))")]
    [InlineData("guarded-subject-1", "main.c", "minute, reading))", "minute, reading == reading ? reading : 0))")]
    [InlineData("guarded-subject-1", Source, "HIGHEST_READING = 1000.0", "HIGHEST_READING = 2000.0")]
    [InlineData("population-50g", Source, "is_finite(reading)", "(reading < 500 || reading >= 1000)")]
    [InlineData("subject-1", "main.c", "gstc_start(&state);", "if (!has_started) gstc_start(&state);")]
    public void A_slip_in_a_port_is_caught(string study, string file, string old, string slip)
    {
        using var device = new ExportedDevice(DeviceStudies.Text(study)).Edit(file, old, slip);

        Assert.NotNull(Check(device, device.Compile(flags: "-std=c99"), 10_000).Mismatch);
    }

    [SkippableFact]
    public void The_long_run_outlasts_a_counter_of_sixteen_bits()
    {
        using var device = new ExportedDevice(DeviceStudies.Text("narrowing"))
            .Edit("main.c", "&state, minute, reading", "&state, 5.0 * (unsigned short)(long)(minute / 5), reading");

        Assert.InRange(Check(device, device.Compile(), PortCheck.UsualSteps).Mismatch.Step, 65_537, 66_000);
    }

    [SkippableTheory]
    [InlineData("subject-1", "(reading - RAMP_START) / RAMP_WIDTH", "reading / RAMP_WIDTH - RAMP_START / RAMP_WIDTH")]
    [InlineData("kalman-filter", "rate / FILTER_MODEL_V", "rate * (1 / FILTER_MODEL_V)")]
    [InlineData("guarded-subject-1", "start + minutes * rate - slack", "start + (minutes * rate - slack)")]
    public void A_port_that_only_rounds_otherwise_passes(string study, string old, string regrouped)
    {
        using var device = new ExportedDevice(DeviceStudies.Text(study)).Edit(Source, old, regrouped);

        var result = Check(device, device.Compile(), 3000);

        Assert.Null(result.Mismatch);
        Assert.InRange(result.LargestDifference, double.Epsilon, result.Allowed);
    }

    [SkippableTheory]
    [InlineData("dose == 0 ? -1e-300 : dose")]
    [InlineData("dose == 144 ? 144.00000000000003 : dose")]
    public void No_rounding_excuses_a_dose_beyond_the_pumps_limits(string answer)
    {
        using var device = new ExportedDevice(DeviceStudies.Text("population-50g")).Edit(
            Source, "return state->rate;", $"const double dose = state->rate; return {answer};");

        Assert.NotNull(Check(device, device.Compile(), 3000).Mismatch);
    }

    /// <summary>These gains may round by millions of mU/min, and a guard certifies them all the same.</summary>
    [SkippableTheory]
    [InlineData("144")]
    [InlineData("dose == 0 ? 1e-11 : dose")]
    public void The_rounding_of_steep_gains_excuses_no_dose_behind_a_guard(string answer)
    {
        var steep = DeviceStudies.Text("guarded-observer")
            .Replace("funnel_x = 0.00195", "funnel_x = 1e-9").Replace("funnel_i = 11.6", "funnel_i = 1e-6");
        using var device = new ExportedDevice(steep).Edit(
            Source, "return state->rate;", $"const double dose = state->rate; (void)dose; return {answer};");

        var result = Check(device, device.Compile(), 3000);

        Assert.NotNull(result.Mismatch);
        Assert.InRange(result.Allowed, 1e-10, 3e-10);
    }

    [SkippableFact]
    public void Without_a_certified_controller_the_gate_fails_and_the_program_is_not_run()
    {
        using var device = new ExportedDevice(DeviceStudies.Text("guarded-subject-1"));
        GstcRun.Of("certify", Repository.ExamplePath("too-aggressive"), "--out", device["refuted"]).Exits(1);
        GstcRun.Of("check", device["refuted"]).Exits(0);
        var marks = $"touch {device["ran"]}";

        var refuted = GstcRun.Of("check", device["refuted"], "--exec", marks).Exits(1);
        File.WriteAllText(
            device["pump.toml"], EditedExample.Text("too-aggressive", ("[safety]", "[safety]\nrequire = [\"pump\"]")));
        GstcRun.Of("certify", device["pump.toml"], "--out", device["pump"]).Exits(0);
        var pumpOnly = GstcRun.Of("check", device["pump"], "--exec", marks).Exits(1);
        File.AppendAllText(device["refuted/study.toml"], "# edited");
        var damaged = GstcRun.Of("check", device["refuted"], "--exec", marks).Exits(1);

        Assert.All([refuted, pumpOnly, damaged], run => Assert.Contains("NOT CHECKED", run.Prose));
        Assert.False(File.Exists(device["ran"]));
    }

    [SkippableFact]
    public void A_program_that_fails_and_a_request_that_makes_no_sense_are_bad_input()
    {
        using var directory = new TemporaryDirectory();
        var (cohort, continuous) = (directory["cohort"], directory["continuous"]);
        var table = directory.Write("one.csv", "id,s_g,p2,p3,n,g_b,i_b,v\na,0.028,0.025,1.3e-5,0.09,100,15,12\n");
        GstcRun.Of("certify", Repository.ExamplePath("guarded-subject-1"), "--cohort", table, "--out", cohort).Exits(0);
        GstcRun.Of("certify", Repository.ExamplePath("funnels-40g"), "--out", continuous).Exits(0);

        Assert.Contains("no pump", Refused(bundles.Guarded, "--exec", "echo no pump >&2"));
        Assert.Contains("one bundle", Refused(bundles.Guarded, cohort, "--exec", "true"));
        Assert.Contains("no program", Refused(bundles.Guarded, "--steps", "5"));
        Assert.Contains("controller of their own", Refused(cohort, "--exec", "true"));
        Assert.Contains("continuous", Refused(continuous, "--exec", "true"));

        static string Refused(params string[] arguments) => GstcRun.Of(["check", .. arguments]).Exits(3).Error;
    }

    private static PortResult Check(ExportedDevice device, string command, int steps)
    {
        using var program = new RunningProgram(command, TimeSpan.FromMinutes(5));
        var rounding = device.Study.HasGains ? new CommandBounds(device.Study).CommandRounding.Magnitude : 0;
        return new PortCheck(device.Study, rounding, program, steps, null, default).Run();
    }

    public sealed class Bundles : IDisposable
    {
        private readonly TemporaryDirectory directory = new();

        public Bundles() =>
            GstcRun.Of("certify", Repository.ExamplePath("guarded-subject-1"), "--out", Guarded).Exits(0);

        public string Guarded => directory["guarded"];

        public void Dispose() => directory.Dispose();
    }
}
