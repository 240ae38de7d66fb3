using System.Runtime.CompilerServices;
using Gstc.Model;

namespace Gstc.Properties;

/// <summary>A patient under a constant disturbance and a constant rate, for the length of one sample.</summary>
internal struct HeldInputs(in Bergman<Real> plant, double disturbance, double asked) : IFlow<Real>
{
    private readonly Bergman<Real> plant = plant;

    /// <summary>As in the simulator, a pump delivers nothing for a command that is negative or no finite number.</summary>
    private readonly double delivered = asked > 0 && double.IsFinite(asked) ? asked : 0;

    /// <summary>The steps in a sample that are enough to guide a search: about one every five minutes.</summary>
    public static int CoarseSteps(Assumptions allowed)
    {
        var fastest = allowed.Patients.Corner(Moves.CornerBits);
        return (int)Math.Ceiling(allowed.SampleTime * Math.Max(0.1, Math.Max(fastest.SG + fastest.P2, fastest.N)) / 0.65);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly State<Real> Rate(int node, in State<Real> state) => plant.Rate(state, disturbance, delivered);

    /// <summary>Takes so many <paramref name="steps"/>, and widens the two extremes to the glucose after each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public State<Real> Advance(State<Real> body, int steps, double step, ref double lowest, ref double highest)
    {
        for (; steps > 0; steps--)
        {
            body = RungeKutta.Step(ref this, body, (Real)step);
            lowest = body.G.Value < lowest ? body.G.Value : lowest;
            highest = body.G.Value > highest ? body.G.Value : highest;
        }

        return body;
    }
}
