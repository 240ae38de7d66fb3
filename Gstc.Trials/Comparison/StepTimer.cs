using System.Diagnostics;
using Gstc.Model;

namespace Gstc.Trials;

/// <summary>Runs a controller in closed loop and keeps its readings, so that its steps can be timed apart from the plant's.</summary>
internal sealed class StepTimer(Study study, Scenario scenario, CancellationToken cancellation) : IControllerUse<(Trajectory Run, Func<double> Time)>
{
    /// <summary>Steps timed together: enough to hide the clock's own cost, and few enough that the system seldom interrupts them.</summary>
    private const int Stretch = 64;

    /// <summary>
    /// The run, and a function that replays its readings for a few milliseconds and gives microseconds a step. Each
    /// stretch of steps counts at the quickest that any call has seen it.
    /// </summary>
    public (Trajectory Run, Func<double> Time) With<TState>(IController<TState> controller)
    {
        List<(double Minute, double Reading)> readings = [];
        var tap = new DeviceTap<TState>(study, controller) { Show = Keep };
        var run = Simulator.Run(study, scenario, tap, cancellation: cancellation);
        var stretches = readings.Chunk(Stretch).ToArray();
        var quickest = Array.ConvertAll(stretches, _ => long.MaxValue);
        return (run, Time);

        double Keep(double minute, double reading)
        {
            readings.Add((minute, reading));
            return reading;
        }

        double Time()
        {
            var start = Stopwatch.GetTimestamp();
            do
            {
                var state = controller.Initial;
                for (var k = 0; k < stretches.Length; k++)
                {
                    var before = Stopwatch.GetTimestamp();
                    foreach (var (minute, reading) in stretches[k])
                    {
                        state = controller.Step(state, minute, reading).Next;
                    }

                    quickest[k] = Math.Min(quickest[k], Stopwatch.GetTimestamp() - before);
                }
            }
            while (Stopwatch.GetElapsedTime(start).TotalMilliseconds < 10);
            return 1e6 * quickest.Sum() / Stopwatch.Frequency / readings.Count;
        }
    }
}
