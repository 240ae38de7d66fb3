using System.Diagnostics;
using Gstc.Model;

namespace Gstc.Trials;

/// <summary>Runs a controller in closed loop and keeps its readings, so that its steps can be timed apart from the plant's.</summary>
internal sealed class StepTimer(Study study, Scenario scenario) : IControllerUse<(Trajectory Run, Func<double> Time)>
{
    /// <summary>The run, and a function that replays its readings for a few milliseconds and gives the quickest pass's microseconds a step.</summary>
    public (Trajectory Run, Func<double> Time) With<TState>(IController<TState> controller)
    {
        var recorder = new Recorder<TState>(controller);
        return (Simulator.Run(study, scenario, recorder), Time);

        double Time()
        {
            var (start, quickest) = (Stopwatch.GetTimestamp(), long.MaxValue);
            do
            {
                var (state, before) = (controller.Initial, Stopwatch.GetTimestamp());
                foreach (var (minute, reading) in recorder.Readings)
                {
                    state = controller.Step(state, minute, reading).Next;
                }

                quickest = Math.Min(quickest, Stopwatch.GetTimestamp() - before);
            }
            while (Stopwatch.GetElapsedTime(start).TotalMilliseconds < 10);
            return 1e6 * quickest / Stopwatch.Frequency / recorder.Readings.Count;
        }
    }

    private sealed class Recorder<TState>(IController<TState> controller) : IController<TState>
    {
        public List<(double Minute, double Reading)> Readings { get; } = [];

        public TState Initial => controller.Initial;

        public Decision<TState> Step(TState state, double minute, double reading)
        {
            Readings.Add((minute, reading));
            return controller.Step(state, minute, reading);
        }
    }
}
