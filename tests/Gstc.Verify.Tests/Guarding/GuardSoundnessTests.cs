namespace Gstc.Verify.Tests.Guarding;

/// <summary>
/// The guard's theorem against real trajectories, on studies drawn from a seed. GSTC_SOUNDNESS_STUDIES asks for more of
/// them.
/// </summary>
public class GuardSoundnessTests
{
    public static TheoryData<int> Seeds =>
        [.. Enumerable.Range(
            0, int.TryParse(Environment.GetEnvironmentVariable("GSTC_SOUNDNESS_STUDIES"), out var count) ? count : 16)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Every_patient_of_a_proved_study_stays_above_the_shadow_and_the_limit(int seed)
    {
        var random = new SeededRandom(2000 + seed);
        var study = Drawn(seed, random).Take(30).First(drawn => Conditions.Prove(drawn).Proves(Claim.Glucose));
        var trial = new GuardTrial(study, ShadowBody.Of(study));

        var holes = trial.Attack(random);

        Assert.True(holes.Count == 0, string.Join('\n', holes.Values.Append(study.ToToml())));
        Assert.Equal(GuardTrial.FaceSteps, trial.FacesTried);
    }

    /// <summary>At any anchor, and at points far from any that a patient has too.</summary>
    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_floor_the_room_the_margin_and_the_depth_are_concave(int seed)
    {
        var random = new SeededRandom(3000 + seed);
        var study = Drawn(seed, random).First();
        var body = ShadowBody.Of(study);
        var (field, scale) = (body.Field<Real>(number => number.ToDouble()), Cone.Of(study, body).Scale);
        for (var trial = 0; trial < 500; trial++)
        {
            var anchor = new Anchor<Real>(Number(scale[^2]), Number(200), Number(0.004), Number(1));
            var (dose, weight) = (Number(100), random.Uniform(0.1, 0.9));

            // A bend the wrong way in one coordinate could hide behind the others' curvature, so half of the chords
            // move only one.
            var moved = random.Next(2 * scale.Length);
            double[] from = [.. scale.Select(Number)];
            double[] to = [.. scale.Select((size, k) => k == moved || moved >= scale.Length ? Number(size) : from[k])];

            var chord = Values(from).Zip(Values(to), Mean);
            foreach (var (between, least) in Values([.. from.Zip(to, Mean)]).Zip(chord))
            {
                Assert.InRange(between, least - (1e-11 * (1 + Math.Abs(least))), double.MaxValue);
            }

            double Mean(double first, double second) => (weight * first) + ((1 - weight) * second);

            double[] Values(double[] point)
            {
                var (y, floor) = (Coordinates.AsShadow(Coordinates.Of(point)), default(Shadow<Real>));
                field.Floor(anchor, y, dose, ref floor);
                Real[] values = [.. floor[..scale.Length], field.Room(anchor, y), field.Margin(y), field.Depth(y)];
                return Array.ConvertAll(values, each => each.Value);
            }
        }

        double Number(double size) => size * random.Uniform(-3, 3);
    }

    /// <summary>One seed in four is of the UVA/Padova model, whose proof takes ten times as long.</summary>
    private static IEnumerable<Study> Drawn(int seed, SeededRandom random)
    {
        for (var guards = new RandomGuards(random); ;)
        {
            yield return seed % 4 == 3 ? guards.Padova() : guards.Bergman();
        }
    }
}
