using Gstc.Model;

namespace Gstc.Verify.Checking;

/// <summary>A parameter of the population. The numbers are stored in certificates.</summary>
internal enum SplitParameter
{
    SG = 0,
    P2 = 1,
    P3 = 2,
    N = 3,
    GB = 4,
    IB = 5,
    InsulinLag = 6,
}

/// <summary>What the search offers as proof. Nothing in it is trusted.</summary>
internal abstract record Certificate
{
    /// <summary>The invariants at the ends of the tree, lower halves first.</summary>
    public IEnumerable<Invariant> Invariants => this is Split split ? split.Lower.Invariants.Concat(split.Upper.Invariants) : [(Invariant)this];

    public long Cells => Invariants.SelectMany(invariant => invariant.Tables).Sum(table => table.Cells);
}

/// <summary>A proof for each half of one parameter's interval.</summary>
internal sealed record Split(SplitParameter Parameter, Certificate Lower, Certificate Upper) : Certificate
{
    /// <summary>The two halves, or null if a patient can move from one to the other, so that they would not cover the whole.</summary>
    public static (Population Lower, Population Upper)? Halve(Population whole, SplitParameter parameter) =>
        (parameter, whole.Varies) switch
        {
            (SplitParameter.SG, Variation.BetweenPatients) => Halve(whole.SG, half => whole.With(sG: half)),
            (SplitParameter.P2, Variation.BetweenPatients) => Halve(whole.P2, half => whole.With(p2: half)),
            (SplitParameter.P3, Variation.BetweenPatients) => Halve(whole.P3, half => whole.With(p3: half)),
            (SplitParameter.N, Variation.BetweenPatients) => Halve(whole.N, half => whole.With(n: half)),
            (SplitParameter.GB, _) => Halve(whole.GB, half => whole.With(gB: half)),
            (SplitParameter.IB, _) => Halve(whole.IB, half => whole.With(iB: half)),
            (SplitParameter.InsulinLag, _) => Halve(whole.InsulinLag, half => whole.With(insulinLag: half)),
            _ => null,
        };

    private static (Population, Population)? Halve(Bounds bounds, Func<Bounds, Population> with)
    {
        try
        {
            return (with(new(bounds.Low, bounds.Nominal)), with(new(bounds.Nominal, bounds.High)));
        }
        catch (InputException)
        {
            // The midpoint has more digits than a study's number may, or is a lag that is too short for one.
            return null;
        }
    }
}

/// <summary>Tables that hold every state that the loop can be in at a sampling instant.</summary>
/// <param name="Slabs">Into how many even slabs the readings on the ramp are cut.</param>
/// <param name="Substeps">In how many steps glucose crosses one sample time.</param>
/// <param name="Phases">One table for each stretch of time. Constant funnels need only one.</param>
internal sealed record Invariant(int Slabs, int Substeps, IReadOnlyList<Phase> Phases) : Certificate
{
    /// <summary>What the tables assume of a Kalman filter's updates. The checker verifies it.</summary>
    public Nudges Nudges { get; init; }

    /// <summary>
    /// If meals keep a distance: the table of states in which one may begin, and one for each sample after that. The only phase then
    /// holds the states that come later still. Otherwise none.
    /// </summary>
    public IReadOnlyList<Table> Meal { get; init; } = [];

    public BoxShape Shape => Phases[0].Table.Grid.Shape;

    public IEnumerable<Table> Tables => Phases.Select(phase => phase.Table).Concat(Meal);
}

/// <summary>The table for the samples from <paramref name="FirstSample"/> until the next phase, or for ever.</summary>
internal sealed record Phase(int FirstSample, Table Table);
