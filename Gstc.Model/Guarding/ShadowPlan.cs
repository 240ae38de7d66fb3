namespace Gstc.Model;

/// <summary>The doubles by which a <see cref="ShadowStepper"/> moves a shadow, here and in exported C.</summary>
internal sealed class ShadowPlan
{
    /// <summary>How often the end of a step may be lowered before the step is given up.</summary>
    public const int MostTries = 32;

    /// <summary>
    /// A shadow that is not in the last box after so many minutes, or steps, is taken never to get there.
    /// </summary>
    private const double Horizon = 3 * 1440, MostSteps = 100_000;

    /// <summary>
    /// A look-ahead keeps this share of the room at the start free, so that the shadow itself never runs out of it.
    /// </summary>
    private const double SpareShare = 0.02;

    /// <summary>In a look-ahead's result, all the room at the start counts as so many mg/dL.</summary>
    private const double RoomAsGlucose = 50;

    public readonly Coordinates Largest;
    public readonly Anchor<double> LargestAnchor;
    public readonly ShadowSlack Slack;
    public readonly int StepsPerSample, StepsAhead;
    public readonly double SampleStep, LongestStep, Limit, SpareRoom, RoomScale;

    public ShadowPlan(ShadowBody body, IShadowField<Real> field, Exact sampleTime)
    {
        (Largest, LargestAnchor) = (Coordinates.Of(body.Largest), body.LargestAnchor);
        (LongestStep, Limit) = (body.LongestStep, body.Limit.ToDouble());
        StepsPerSample = (int)Math.Ceiling(sampleTime.ToDouble() / LongestStep);
        StepsAhead = StepsPerSample + (int)Math.Min(Horizon / LongestStep, MostSteps);
        SampleStep = (sampleTime / StepsPerSample).ToDouble();
        Slack = ShadowSlack.Of(body, Math.Max(LongestStep, SampleStep));

        var start = Coordinates.AsShadow(body.StartInDoubles);
        var room = Math.Max(field.Room(field.Near(start), start).Value, 1e-9);
        (SpareRoom, RoomScale) = (SpareShare * room, RoomAsGlucose / room);
    }
}
