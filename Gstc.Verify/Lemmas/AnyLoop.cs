using Gstc.Model;

namespace Gstc.Verify;

/// <summary>A loop and an instant in which every figure is a free variable, so that a lemma about them holds for every study.</summary>
internal static class AnyLoop
{
    /// <summary>A study that meets every published condition. Twins take their values from it.</summary>
    private static readonly Study Example = new(
        "example",
        new(70, 180),
        new(sG: 0.01, p2: 0.07, p3: 5.3e-5, n: 0.09, gB: 125.0, iB: 15.0, v: 12),
        MealBound.Rate(0.08),
        new(sampleTime: 0, pumpMax: 144),
        new BoundedEstimator(1e-5, 0.01),
        new(0.00206, 2.9, new(0.0015, 0.00145, 0.01), new(0.21, 0.2, 0.01)));

    public static Cascade<Term> Design { get; } = Cascade.Of(Example).Select((name, _) => Term.Variable(name));

    public static Instant<Term> At { get; } = Instants.Names.Select(name => Term.Variable(name));

    /// <summary>That the gains and the pump limit are positive and the ramp has a width, as in every study.</summary>
    public static Formula LawIsValid => Formula.All(Design.Law.Kappa1 > 0, Design.Law.Kappa2 > 0, Design.Law.RampWidth > 0, Design.Law.PumpMax > 0);

    /// <summary>That the width, the estimate's error and its rate keep the bounds of the X stage.</summary>
    public static Formula XIsBounded => IsBounded(Design.X, At.RhoX, At.DX, At.DXRate);

    /// <summary>The same of the I stage.</summary>
    public static Formula IIsBounded => IsBounded(Design.I, At.RhoI, At.DI, At.DIRate);

    public static Formula IsWithin(this Term value, Term size) => value.IsBetween(-size, size);

    /// <summary>A lemma whose twin gives the example's values to whichever of the loop's and the instant's variables it mentions.</summary>
    public static Obligation Lemma(string name, string statement, Formula[] given, Formula claim, params Alias[] opaque)
    {
        var loop = Cascade.Of(Example);
        var instant = Instants.Inside(Example, loop).Select(range => range.Nominal) with { G = 150, EX = 0.5 };
        var values = Instants.Names.Values.Zip(instant.Values).ToList();
        loop.Select((figure, value) =>
        {
            values.Add((figure, value));
            return value;
        });

        var mentioned = Formula.All([.. given, claim]).Node.Descendants().Where(node => node.IsVariable).Select(node => node.Symbol).ToHashSet();
        return new(name, statement, claim)
        {
            Hypotheses = given,
            Opaque = opaque,
            Example = [.. values.Where(pair => mentioned.Contains(pair.First)).Select(pair => Term.Variable(pair.First).IsEqualTo(pair.Second))],
        };
    }

    /// <summary>The lemma with another value for one variable in its twin.</summary>
    public static Obligation WithExample(this Obligation lemma, Term variable, Exact value) => lemma with
    {
        Example = [.. lemma.Example.Where(pin => pin.Node.Arguments[0].Symbol != variable.Node.Symbol), variable.IsEqualTo(value)],
    };

    private static Formula IsBounded(Tracking<Term> stage, Term width, Term error, Term errorRate) =>
        Formula.All(stage.Q > 0, stage.Mu >= 0, width.IsBetween(stage.Q, stage.P), error.IsWithin(stage.Error), errorRate.IsWithin(stage.ErrorRate));
}
