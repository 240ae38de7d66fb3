using Gstc.Model;
using static Gstc.Verify.AnyLoop;

namespace Gstc.Verify;

/// <summary>The law's bounds, and that it rises with the reading and falls with X̂ and Î, for all gains.</summary>
internal static class LawLemmas
{
    public static IEnumerable<Obligation> All
    {
        get
        {
            var law = Design.Law;
            var (less, more) = (Inputs("1"), Inputs("2"));
            var (one, two) = (law.Evaluate(less.Y, less.X, less.I, At.RhoX, At.RhoI), law.Evaluate(more.Y, more.X, more.I, At.RhoX, At.RhoI));
            var (s1, s2) = (law.RampPosition(less.Y), law.RampPosition(more.Y));

            yield return Lemma(
                "law-pump",
                "The command lies between 0 and the pump limit, whatever the law reads and estimates. The hypothesis on Psi is psi-range.",
                [law.PumpMax > 0, Psi.Of(one.InsulinError).IsBetween(0, 1)],
                one.Rate.IsBetween(0, law.PumpMax),
                new Alias("Psi_e_I", Psi.Of(one.InsulinError)));

            yield return Lemma(
                "law-references",
                "X_ref lies between 0 and kappa1, and I_ref between 0 and kappa2.",
                [LawIsValid],
                law.ActionReference(At.G).IsBetween(0, law.Kappa1) & law.InsulinReference(At.EX).IsBetween(0, law.Kappa2),
                new Alias("s", law.RampPosition(At.G)));

            yield return Lemma(
                "law-monotone-1",
                "X_ref never falls as the reading rises. The hypothesis on Psi is psi-monotone.",
                [LawIsValid, less.Y <= more.Y, Rises(s1, s2)],
                one.ActionReference <= two.ActionReference,
                Both("Psi_s", Psi.Of(s1), Psi.Of(s2)));

            yield return Lemma(
                "law-monotone-2",
                "e_X and I_ref never fall as X_ref rises and the estimate of X falls. The hypothesis on Psi is psi-monotone.",
                [LawIsValid, At.RhoX > 0, one.ActionReference <= two.ActionReference, less.X >= more.X, Rises(one.ActionError, two.ActionError)],
                (one.ActionError <= two.ActionError) & (one.InsulinReference <= two.InsulinReference),
                [.. Both("X_ref", one.ActionReference, two.ActionReference), .. Both("Psi_e_X", Psi.Of(one.ActionError), Psi.Of(two.ActionError))]);

            yield return Lemma(
                "law-monotone-3",
                "e_I and the command never fall as I_ref rises and the estimate of I falls. The hypothesis on Psi is psi-monotone.",
                [LawIsValid, At.RhoI > 0, one.InsulinReference <= two.InsulinReference, less.I >= more.I, Rises(one.InsulinError, two.InsulinError)],
                (one.InsulinError <= two.InsulinError) & (one.Rate <= two.Rate),
                [.. Both("I_ref", one.InsulinReference, two.InsulinReference), .. Both("Psi_e_I", Psi.Of(one.InsulinError), Psi.Of(two.InsulinError))]);
        }
    }

    private static (Term Y, Term X, Term I) Inputs(string number) => (Term.Variable("y_" + number), Term.Variable("X_hat_" + number), Term.Variable("I_hat_" + number));

    private static Formula Rises(Term from, Term to) => (from <= to).Implies(Psi.Of(from) <= Psi.Of(to));

    private static Alias[] Both(string name, Term first, Term second) => [new(name + "_1", first), new(name + "_2", second)];
}
