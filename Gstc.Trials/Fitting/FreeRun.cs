using System.Runtime.CompilerServices;
using Gstc.Model;

namespace Gstc.Trials;

/// <summary>A patient as a <see cref="FreeRun"/> needs them.</summary>
/// <param name="Patient">Their parameters.</param>
/// <param name="Absorption">How their meals reach the blood.</param>
/// <param name="Uptake">How fast glucose falls besides, throughout, mg/dL/min.</param>
internal readonly record struct Runner(Patient Patient, Absorption Absorption, double Uptake = 0);

/// <summary>Runs patients on a log's insulin and meals. Only the first reading of each stretch is used, so nothing corrects a run.</summary>
internal static class FreeRun
{
    /// <summary>τ_s, minutes. A log cannot tell it from the other lags, so it is a usual one.</summary>
    public const int SensorLag = 10;

    /// <summary>For each of the <paramref name="runners"/>, what the sensor sees at each of the log's readings, or at the first <paramref name="count"/>.</summary>
    public static double[][] Predict(LogGrid log, Runner[] runners, CancellationToken cancellation, int? count = null) =>
        LaneWidth.Run(new Runs(log, runners, count ?? log.Readings.Count, cancellation));

    private sealed class Runs(LogGrid log, Runner[] runners, int count, CancellationToken cancellation) : ILaneWork<double[][]>
    {
        public double[][] Run<T>()
            where T : struct, ILanes<T>
        {
            var seen = Array.ConvertAll(runners, _ => new double[count]);
            foreach (var group in Enumerable.Range(0, runners.Length).Chunk(T.Count))
            {
                var lanes = group[0]..(group[^1] + 1);
                foreach (var stretch in log.Stretches)
                {
                    cancellation.ThrowIfCancellationRequested();
                    Run<T>(stretch, runners[lanes], seen[lanes]);
                }
            }

            return seen;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Run<T>(LogStretch stretch, Runner[] group, double[][] seen)
            where T : struct, ILanes<T>
        {
            var body = new LaggedBody<T>(SensorLag);
            var gut = new Gut<T>(LogGrid.Step);
            var stride = new Stride<T>(LogGrid.Step);
            var disturbance = default(T);
            for (var lane = 0; lane < T.Count; lane++)
            {
                var runner = group[Math.Min(lane, group.Length - 1)];
                body.Seat(lane, runner.Patient, new(stretch.Glucose, 0, 0));
                gut.Seat(lane, runner.Absorption);
                Lanewise.Set(ref disturbance, lane, -runner.Uptake);
            }

            var before = body.Sensed;
            var steps = 0;
            for (var reading = stretch.Readings.Start.Value; reading < Math.Min(count, stretch.Readings.End.Value); reading++)
            {
                var at = (log.Readings[reading].Minute - stretch.Start) / LogGrid.Step;
                for (; steps < at; steps++)
                {
                    before = body.Sensed;
                    gut.Eat(stretch.Carbs[steps]);
                    body.Step(gut.Step(disturbance), new(stretch.Insulin[steps]), stride);
                }

                Lanewise.Scatter(body.Sensed + ((before - body.Sensed) * (steps - at)), seen, reading);
            }
        }
    }
}
