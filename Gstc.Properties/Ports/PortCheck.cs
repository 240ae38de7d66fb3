using Gstc.Model;

namespace Gstc.Properties;

/// <summary>The first dose of a program that is not the controller's. Runs and their steps count from 1.</summary>
internal sealed record PortMismatch(
    int Run, int Step, double Minute, double Reading, double Given, double Dose, double Expected);

/// <summary>What a <see cref="PortCheck"/> saw, up to any <paramref name="Mismatch"/>. Rates are in mU/min.</summary>
/// <param name="Allowed">The difference in a dose that passes.</param>
/// <param name="Runs">The runs that it began.</param>
/// <param name="Steps">The doses that passed.</param>
/// <param name="Identical">Those of them that were the same to the last bit.</param>
/// <param name="LargestDifference">Among those that passed.</param>
/// <param name="Mismatch">Null if all passed.</param>
internal sealed record PortResult(
    double Allowed,
    int Runs = 0,
    int Steps = 0,
    int Identical = 0,
    double LargestDifference = 0,
    PortMismatch? Mismatch = null);

/// <summary>Tests whether a program gives the doses of a study's own controller.</summary>
/// <param name="study">It is sampled.</param>
/// <param name="lawRounding">How far the proof lets the law's rate be from the exact one, mU/min.</param>
/// <param name="program">The port.</param>
/// <param name="steps">How many doses to compare.</param>
/// <param name="progress">Is told the share that is done.</param>
/// <param name="cancellation">Ends the test.</param>
internal sealed class PortCheck(
    Study study,
    double lawRounding,
    RunningProgram program,
    int steps,
    IProgress<double>? progress,
    CancellationToken cancellation) : IControllerUse<PortResult>
{
    /// <summary>The last run then outlasts a counter of 16 bits.</summary>
    public const int UsualSteps = 100_000;

    /// <summary>The share of the steps that goes to short runs, which try the start and funnels that narrow.</summary>
    private const double ShortShare = 0.3;

    private const int LongestShortRun = 400;

    private readonly ProgramStart start = ProgramStart.Of(study);

    /// <summary>A guard's proof takes any gains, so it owes the law nothing, however badly that may round.</summary>
    private readonly double allowed = study.Device.Guard ? ShadowSlack.DoseRounding : lawRounding;
    private readonly double pumpMax = study.Device.PumpMax.RoundUp();
    private readonly DoseSteps doseSteps = DoseSteps.Of(study.Device);

    public PortResult Run() => DeviceControl.UseOwn(study, this);

    PortResult IControllerUse<PortResult>.With<TState>(IController<TState> controller)
    {
        var (result, seeds, inShortRuns) = (new PortResult(allowed), new SeededRandom(1), (int)(ShortShare * steps));
        while (result.Steps < steps && result.Mismatch is null)
        {
            var random = seeds.Split(result.Runs);
            var length = result.Steps < inShortRuns
                ? 1 + random.Next(Math.Min(LongestShortRun, inShortRuns - result.Steps))
                : steps - result.Steps;
            result = Compare(controller, new(study, random), length, result with { Runs = result.Runs + 1 });
        }

        if (result.Mismatch is null)
        {
            program.Finish();
        }

        return result;
    }

    /// <summary>
    /// The controller is told each of the program's doses, as both would be on a pump. Otherwise its own feedback
    /// could blow a difference in the last bit up into a whole dose.
    /// </summary>
    private PortResult Compare<TState>(
        IController<TState> controller, PortReadings readings, int length, PortResult sum)
    {
        var (state, given, clock) = (controller.Initial, start.Basal, new SampledLoop(study));
        program.Start(start);
        for (var step = 0; step < length; step++)
        {
            var minute = clock.MinuteOf(step);
            var reading = readings.Next(tried => controller.Step(state, minute, tried).Rate);
            var decision = controller.Step(state, minute, reading);
            var dose = program.Step(minute, reading, given, cancellation);
            var difference = Difference(dose, decision.Rate, decision.Stages?.Rate);
            var most = study.Device.Guard && decision.Rate == 0 ? 0 : pumpMax;
            if (!(difference <= allowed && dose >= 0 && dose <= most))
            {
                return sum with { Mismatch = new(sum.Runs, step + 1, minute, reading, given, dose, decision.Rate) };
            }

            var isIdentical = dose == decision.Rate;
            (state, given) = (isIdentical ? decision.Next : controller.Given(state, reading, decision, dose), dose);
            sum = sum with
            {
                Steps = sum.Steps + 1,
                Identical = sum.Identical + (isIdentical ? 1 : 0),
                LargestDifference = Math.Max(sum.LargestDifference, difference),
            };
            progress?.Report((double)sum.Steps / steps);
        }

        return sum;
    }

    /// <summary>
    /// Where the law's rounding can reach across a step of the pump, the invariant covers both doses. A guard may
    /// allow only one.
    /// </summary>
    private double Difference(double dose, double expected, double? law) =>
        law is { } rate && doseSteps.Rate > 0 && !study.Device.Guard
            ? Math.Min(
                Math.Abs(dose - expected),
                Math.Min(
                    Math.Abs(dose - doseSteps.Down(Math.Max(0, rate - lawRounding))),
                    Math.Abs(dose - doseSteps.Down(rate + lawRounding))))
            : Math.Abs(dose - expected);
}
