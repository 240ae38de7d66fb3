using Gstc.Verify.Checking;

namespace Gstc.Verify.Tests.Invariants;

/// <summary>One state of a sampled loop, in the terms of proofs/sampled.md.</summary>
internal sealed record LoopState(double G, double S, double A, double X, double I, Estimate Estimate)
{
    public static LoopState Of(TrajectoryRow row) =>
        new(row.State.Glucose, row.State.Sensed ?? row.State.Glucose, row.State.LaggedAction ?? row.State.Action, row.State.Action, row.State.Insulin, row.Stages.Value.Estimate);

    /// <summary>The least box that holds all the <paramref name="states"/>.</summary>
    public static Box Around(IEnumerable<LoopState> states, Premises premises, BoxShape shape)
    {
        var each = states.Select(state => state.Bounds(premises, shape)).ToList();
        return new([.. Enumerable.Range(0, shape.Size).Select(k => each.Min(bounds => bounds[k].Value - (1e-7 * bounds[k].Tolerance)))]);
    }

    /// <summary>Whether it keeps to every bound, give or take an integrator's error.</summary>
    public bool IsIn(Box box, Premises premises, BoxShape shape) => Bounds(premises, shape).Zip(box.Bounds).All(pair => pair.First.Value + pair.First.Tolerance >= pair.Second);

    /// <summary>The state after one sample, by an integrator that shares nothing with the product's, and the range of g on the way.</summary>
    public (LoopState Next, Interval Glucose) After(Scenario inputs, Absorption absorption, double command, double sensorLag)
    {
        var insulinLag = inputs.Patient.InsulinLag;
        const int Steps = 200;
        var h = inputs.Duration / Steps;
        double[] y = [G, S, A, X, I];
        Interval glucose = G;
        for (var step = 0; step < Steps; step++)
        {
            // Inputs jump only between steps.
            var minute = step * h;
            var p = inputs.Changes.LastOrDefault(change => change.Minute <= minute, new(0, inputs.Patient)).Patient;
            var meal = inputs.Disturbance.At(minute) + inputs.Meals.Sum(each => Math.Min(each.RateAt(minute, absorption), each.RateAt(minute + h, absorption)));
            var delivered = Math.Max(0, command + inputs.PumpError.At(minute));
            var k1 = Rate(y);
            var k2 = Rate(Move(y, k1, h / 2));
            var k3 = Rate(Move(y, k2, h / 2));
            var k4 = Rate(Move(y, k3, h));
            y = Move(Move(Move(Move(y, k1, h / 6), k2, h / 3), k3, h / 3), k4, h / 6);
            glucose = glucose.Hull(y[0]);

            double[] Rate(double[] z)
            {
                var ofG = (p.SG * (p.GB - z[0])) - (z[2] * z[0]) + meal;
                var ofX = (p.P3 * z[4]) - (p.P2 * z[3]);
                return [ofG, sensorLag > 0 ? (z[0] - z[1]) / sensorLag : ofG, insulinLag > 0 ? (z[3] - z[2]) / insulinLag : ofX, ofX, (delivered / p.V) - (p.N * (z[4] + p.IB))];
            }
        }

        return (new(y[0], y[1], y[2], y[3], y[4], Estimate), glucose);

        static double[] Move(double[] from, double[] rate, double minutes) => [from[0] + (minutes * rate[0]), from[1] + (minutes * rate[1]), from[2] + (minutes * rate[2]), from[3] + (minutes * rate[3]), from[4] + (minutes * rate[4])];
    }

    private (double Value, double Tolerance)[] Bounds(Premises premises, BoxShape shape)
    {
        var bounds = new (double, double)[shape.Size];
        Both(BoxShape.Drift, Estimate.Action - (premises.Shear * Estimate.Insulin), 1e-10);
        Both(BoxShape.Insulin, Estimate.Insulin, 1e-6);
        Both(shape.UpstreamError, X - Estimate.Action, 1e-10);
        Both(BoxShape.ActionError, A - Estimate.Action, 1e-10);
        Both(BoxShape.InsulinError, I - Estimate.Insulin, 1e-6);
        Both(shape.Sensor, S, 1e-5);
        Both(BoxShape.Glucose, G, 1e-5);
        if (shape.SensorWeight is { } weight)
        {
            Both(shape.SensorGap, S - (weight * G), 1e-5);
        }

        foreach (var (k, slope) in shape.SlopesBehind.Index())
        {
            Both(shape.Behind + (2 * k), G + (slope * (A - Estimate.Action)), 1e-4);
        }

        foreach (var (k, (below, above)) in shape.SlopesBelow.Zip(shape.SlopesAbove).Index())
        {
            bounds[shape.Below + k] = (Cut(below), 1e-4);
            bounds[shape.Above + k] = (-Cut(above), 1e-4);
        }

        return bounds;

        double Cut(Slope slope) => G - (slope.Insulin * I) - (slope.Upstream * X) - (slope.Action * A);

        void Both(int coordinate, double value, double tolerance)
        {
            bounds[coordinate] = (value, tolerance);
            bounds[coordinate + 1] = (-value, tolerance);
        }
    }
}
