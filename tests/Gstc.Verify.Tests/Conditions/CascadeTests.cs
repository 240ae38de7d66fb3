namespace Gstc.Verify.Tests;

public class CascadeTests
{
    /// <summary>The chain rule is the one step that is not the model's own text, so it is checked against the shipped law.</summary>
    [Fact]
    public void TheSlackIsTheRateAtWhichTheShippedLawsErrorMovesInward()
    {
        const double Step = 1e-5;
        for (var seed = 0; seed < 200; seed++)
        {
            var (study, random) = (ContinuousStudies.Random(seed), new SeededRandom((ulong)seed));
            var (loop, law) = (Cascade.Of(study).Select((_, value) => new Real(value.ToDouble())), new ControlLaw(study));
            foreach (var face in Faces.All)
            {
                var minute = random.Uniform(1, 200);
                var at = Instants.Inside(study, Cascade.Of(study)).On(face).Select(range => new Real(random.Uniform(range.Low.ToDouble(), range.High.ToDouble())));
                at = at with { RhoX = law.WidthX(minute), RhoI = law.WidthI(minute) };
                var state = new State<Real>(at.G, loop.Action(at), loop.Insulin(at));
                var rate = loop.Plant(at).Rate(state, at.Meal, Stages(state, 0).Rate);

                var slack = loop.Slack(face, at).Value;
                Assert.Equal(0, Room(0), 1e-9);
                Assert.Equal(slack, (Room(Step) - Room(-Step)) / (2 * Step), (1e-5 * Math.Abs(slack)) + (face.Axis() == 'X' ? 1e-11 : 1e-7));

                ControlStages Stages(State<Real> now, double later) => law.Evaluate(
                    minute + later, now.G.Value, new((now.X - at.DX - (at.DXRate * later)).Value, (now.I - at.DI - (at.DIRate * later)).Value));

                // The distance to the face, a little later along the flow.
                double Room(double later) => state.After(later, rate) is var now && face.Axis() == 'G' ? face.Sign() * (at.G - now.G).Value
                    : face.Axis() == 'X' ? law.WidthX(minute + later) * (1 - (face.Sign() * Stages(now, later).ActionError))
                    : law.WidthI(minute + later) * (1 - (face.Sign() * Stages(now, later).InsulinError));
            }
        }
    }
}
