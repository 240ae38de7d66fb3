namespace Gstc.Model;

/// <summary>What a study says of where its strength of insulin came from. It never goes into a verdict.</summary>
/// <param name="Isf">How far one unit lowers glucose from 150 mg/dL, in mg/dL.</param>
/// <param name="Daily">The person's insulin, U a day.</param>
/// <param name="IsGiven">Whether the user gave it. Otherwise it is the <see cref="Rule"/> over the daily units.</param>
internal sealed record InsulinRecord(Exact Isf, Exact Daily, bool IsGiven)
{
    public const double Rule = 1800;

    /// <summary>One unit adds 1000·P3/(P2·n·V) to the integral of X, which acts on 150 mg/dL.</summary>
    public const double PerUnitOfAction = 150 * 1000;

    /// <summary>That of the nominal patient.</summary>
    public static double IsfOf(Population p) =>
        PerUnitOfAction * (p.P3.Nominal / (p.P2.Nominal * p.N.Nominal * p.V)).ToDouble();

    /// <summary>False once somebody has changed the strength.</summary>
    public bool Describes(Population patients) => Math.Abs((IsfOf(patients) / Isf.ToDouble()) - 1) < 0.005;
}
