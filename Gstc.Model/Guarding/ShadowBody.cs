namespace Gstc.Model;

/// <summary>
/// What the guard must know of a study's model, in exact numbers. proofs/guard.md derives it, and Z3 checks it for each
/// study.
/// </summary>
internal abstract record ShadowBody
{
    /// <summary>The low limit, mg/dL.</summary>
    public required Exact Limit { get; init; }

    /// <summary>At or below every patient at minute 0.</summary>
    public abstract Exact[] Start { get; }

    public Coordinates StartInDoubles => Coordinates.Of(Start.Select(value => value.RoundDown()));

    /// <summary>Of each coordinate. Rounding is bounded up to these, and a shadow beyond them is given up.</summary>
    public abstract double[] Largest { get; }

    public abstract Anchor<double> LargestAnchor { get; }

    /// <summary>
    /// How far each coordinate falls when glucose is lowered by 1 mg/dL in plasma and at the sensor. None is negative.
    /// </summary>
    public abstract double[] Lowering { get; }

    /// <summary>In minutes. Any step is sound, but a longer one would be loose or fail.</summary>
    public abstract double LongestStep { get; }

    public static ShadowBody Of(Study study) =>
        study.Population.Padova is { } patient ? PadovaShadow.Of(study, patient) : BergmanShadow.Of(study);

    /// <summary>
    /// Its arithmetic, with each exact constant made a <typeparamref name="T"/> by <paramref name="number"/>.
    /// </summary>
    public abstract IShadowField<T> Field<T>(Func<Exact, T> number)
        where T : IOrdered<T>;

    /// <summary>A stepper that is compiled for this body's arithmetic.</summary>
    public abstract ShadowStepper Stepper(Exact sampleTime);
}
