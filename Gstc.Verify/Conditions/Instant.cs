using Gstc.Model;

namespace Gstc.Verify;

/// <summary>Everything that the continuous loop's rates depend on at one instant. With <see cref="Bounds"/>, a box of instants.</summary>
/// <param name="SG">S_G.</param>
/// <param name="P2">P2.</param>
/// <param name="P3">P3.</param>
/// <param name="N">n.</param>
/// <param name="GB">G_b.</param>
/// <param name="IB">I_b.</param>
/// <param name="G">Glucose g.</param>
/// <param name="EX">e_X.</param>
/// <param name="EI">e_I.</param>
/// <param name="RhoX">ρ_X.</param>
/// <param name="RhoI">ρ_I.</param>
/// <param name="Meal">D.</param>
/// <param name="DX">d_X = X − X̂.</param>
/// <param name="DI">d_I = I − Î.</param>
/// <param name="DXRate">d_X'.</param>
/// <param name="DIRate">d_I'.</param>
internal readonly record struct Instant<T>(T SG, T P2, T P3, T N, T GB, T IB, T G, T EX, T EI, T RhoX, T RhoI, T Meal, T DX, T DI, T DXRate, T DIRate)
{
    public T[] Values => [SG, P2, P3, N, GB, IB, G, EX, EI, RhoX, RhoI, Meal, DX, DI, DXRate, DIRate];

    public static Instant<T> Of(IEnumerable<T> values)
    {
        var v = values.ToArray();
        return new(v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7], v[8], v[9], v[10], v[11], v[12], v[13], v[14], v[15]);
    }

    public Instant<TResult> Select<TResult>(Func<T, TResult> convert) => Instant<TResult>.Of(Values.Select(convert));

    public Instant<TResult> Zip<TOther, TResult>(Instant<TOther> other, Func<T, TOther, TResult> combine) => Instant<TResult>.Of(Values.Zip(other.Values, combine));
}

/// <summary>The instants that a study allows.</summary>
internal static class Instants
{
    /// <summary>The variables' names in SMT-LIB.</summary>
    public static Instant<string> Names { get; } =
        new("S_G", "P2", "P3", "n", "G_b", "I_b", "g", "e_X", "e_I", "rho_X", "rho_I", "D", "d_X", "d_I", "d_X_rate", "d_I_rate");

    /// <summary>Every instant inside the range and both funnels.</summary>
    public static Instant<Bounds> Inside(Study study, in Cascade<Exact> loop)
    {
        var people = study.Population;
        return new(
            people.SG, people.P2, people.P3, people.N, people.GB, people.IB, study.SafeRange, Within(1), Within(1), Widths(study.Gains.FunnelX), Widths(study.Gains.FunnelI),
            new(0, loop.MealMax), Within(loop.X.Error), Within(loop.I.Error), Within(loop.X.ErrorRate), Within(loop.I.ErrorRate));

        static Bounds Within(Exact size) => new(-size, size);

        // With μ = 0 a funnel stays at p.
        static Bounds Widths(Funnel funnel) => new(funnel.Mu == 0 ? funnel.P : funnel.Q, funnel.P);
    }

    /// <summary>The part of <paramref name="box"/> that lies on <paramref name="face"/>.</summary>
    public static Instant<Bounds> On(this Instant<Bounds> box, Face face) => face switch
    {
        Face.GUpper => box with { G = box.G.High },
        Face.GLower => box with { G = box.G.Low },
        Face.XUpper or Face.XLower => box with { EX = (Exact)face.Sign() },
        _ => box with { EI = (Exact)face.Sign() },
    };

    /// <summary>Solver variables that range over <paramref name="box"/>.</summary>
    public static Instant<Term> Variables(this Instant<Bounds> box) => Names.Zip(box, (name, range) => Term.Variable(name, range));

    /// <summary>That <paramref name="variables"/> have the given <paramref name="values"/>.</summary>
    public static Formula[] PinnedTo(this Instant<Term> variables, Instant<Exact> values) => variables.Zip(values, (variable, value) => variable.IsEqualTo(value)).Values;

    /// <summary>The ends of <paramref name="range"/>; one if they coincide.</summary>
    public static Exact[] Ends(this Bounds range) => range.IsPoint ? [range.Low] : [range.Low, range.High];

    public static Patient Patient(this Instant<Exact> at, Exact volume) =>
        new(at.SG.ToDouble(), at.P2.ToDouble(), at.P3.ToDouble(), at.N.ToDouble(), at.GB.ToDouble(), at.IB.ToDouble(), volume.ToDouble());
}
