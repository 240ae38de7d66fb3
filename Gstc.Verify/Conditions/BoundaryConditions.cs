using System.Globalization;
using Gstc.Model;

namespace Gstc.Verify;

/// <summary>Decides whether the flow points strictly inward on each face. proofs/continuous.md says why the queries suffice.</summary>
internal sealed class BoundaryConditions
{
    private const string UnderChord =
        "This is a part with e_X >= 0. W is affine in E_X, so the chord between two proved bounds is a bound too. "
        + "The slack is affine in each of P3, n, rho_I and d_I, so their ends suffice.";

    private readonly Study study;
    private readonly Cascade<Exact> exact;
    private readonly Cascade<Term> loop;
    private readonly Instant<Bounds> inside;
    private readonly FaceSearch search;

    public BoundaryConditions(Study study)
    {
        (this.study, exact) = (study, Cascade.Of(study));
        (loop, inside) = (exact.InTerms(), Instants.Inside(study, exact));
        search = new(exact, inside);
    }

    public ConditionResult Decide(Face face, Solver solver)
    {
        var worst = inside.On(face).Zip(search.Worst(face).At, (range, value) => Decimals.Inside(range, value.Value));
        var margin = exact.Slack(face, worst);
        var outcome = margin > 0 ? solver.ProveAll(Obligations(face, margin.ToDouble())) : solver.Refute(Failure(face, worst));
        return new(face.Id(), face.Statement(), outcome)
        {
            Margin = margin.ToDouble(),
            Unit = face.Unit(),
            FailsAt = outcome.Holds == false ? worst.Patient(exact.Volume) : null,
            Point = outcome.Holds == false ? FacePoint.Earliest(study, face, worst) : null,
        };
    }

    /// <summary>Claims that together give the face's condition.</summary>
    public IEnumerable<Obligation> Obligations(Face face, double margin) => face.Axis() == 'I'
        ? ByChords(face, Chords.Plan(face, exact, search, margin))
        : GlucosePieces(inside.On(face)).Select(piece => Whole(face, face.Id() + piece.Suffix, piece.Box));

    /// <summary>The claims for an I face: one for e_X ≤ 0, bounds on W at each of <paramref name="ends"/>, and one under each chord.</summary>
    public IEnumerable<Obligation> ByChords(Face face, IReadOnlyList<ChordEnd> ends)
    {
        if (ends[0].Gap != 0 || ends[^1].Gap != exact.X.P || ends.Zip(ends.Skip(1)).Any(pair => pair.First.Gap >= pair.Second.Gap))
        {
            throw new ArgumentException("The chords must run from 0 to p_X.", nameof(ends));
        }

        var (box, demand) = (inside.On(face), Term.Variable("W"));
        yield return Given(face, $"{face.Id()}.flat", "This is the part with e_X <= 0, for any W.", (box with { EX = new(-1, 0) }).Variables(), demand);

        for (var k = 0; k < ends.Count; k++)
        {
            foreach (var (suffix, piece) in GlucosePieces(box))
            {
                var (at, gap) = (piece.Variables(), Term.Variable("E_X", ends[k].Gap));
                yield return new(
                    Numbered(face, "bound", k) + suffix,
                    $"A step towards {face.Id()}: a bound on W = X_ref' + P2*X at one value of E_X = e_X*rho_X.",
                    Chords.Bounds(face, loop.Demand(at, gap), ends[k].Demand))
                {
                    Aliases = loop.Aliases(at, gap),
                };
            }
        }

        // ρ_X times the slack is affine in ρ_X (the lemmas "width"), so its two ends suffice.
        foreach (var width in box.RhoX.Ends())
        {
            for (var k = 1; k < ends.Count && ends[k - 1].Gap < width; k++)
            {
                var (from, to) = (ends[k - 1], ends[k]);
                var at = (box with { RhoX = width, EX = new(from.Gap / width, Exact.Min(1, to.Gap / width)) }).Variables();
                var name = Numbered(face, "chord", k) + (width == box.RhoX.High ? ".wide" : ".narrow");
                yield return Given(face, name, UnderChord, at, demand) with
                {
                    Hypotheses = [Chords.Bounds(face, demand, at.EX * at.RhoX, (from.Gap, from.Demand), (to.Gap, to.Demand))],
                    Claim = Formula.All(Corners(at).Select(corner => loop.Slack(face, corner, demand) > 0)),
                };
            }
        }
    }

    private static string Numbered(Face face, string kind, int number) => string.Create(CultureInfo.InvariantCulture, $"{face.Id()}.{kind}-{number}");

    private static Term[] Ends(string name, Bounds range) =>
        range.IsPoint ? [Term.Variable(name, range)] : [Term.Variable(name + "_low", range.Low), Term.Variable(name + "_high", range.High)];

    /// <summary>The box cut at the ramp's ends, so that X_ref is one polynomial on each piece.</summary>
    private IEnumerable<(string Suffix, Instant<Bounds> Box)> GlucosePieces(Instant<Bounds> box)
    {
        var ramp = study.Ramp;
        Exact[] cuts = [box.G.Low, .. ramp.Ends().Where(end => end > box.G.Low && end < box.G.High), box.G.High];
        return cuts.Zip(cuts.Skip(1), (from, to) => (
            cuts.Length == 2 ? "" : to <= ramp.Low ? ".below-ramp" : from >= ramp.High ? ".above-ramp" : ".on-ramp", box with { G = new(from, to) }));
    }

    /// <summary>With these four free, Z3 usually takes milliseconds, but now and then minutes. The lemmas "ends" allow their ends instead.</summary>
    private IEnumerable<Instant<Term>> Corners(Instant<Term> at) =>
        from p3 in Ends(Instants.Names.P3, inside.P3)
        from n in Ends(Instants.Names.N, inside.N)
        from width in Ends(Instants.Names.RhoI, inside.RhoI)
        from error in Ends(Instants.Names.DI, inside.DI)
        select at with { P3 = p3, N = n, RhoI = width, DI = error };

    private Obligation Whole(Face face, string name, Instant<Bounds> box)
    {
        var at = box.Variables();
        return new(name, $"{face.Id()}: {face.Statement()}", loop.Slack(face, at) > 0) { Aliases = [.. loop.Aliases(at), new("slack", loop.Slack(face, at))] };
    }

    private Obligation Given(Face face, string name, string part, Instant<Term> at, Term demand) =>
        new(name, $"{face.Id()}: {face.Statement()} {part}", loop.Slack(face, at, demand) > 0)
        {
            Aliases = [.. loop.Aliases(at), new("E_X_rate", loop.ActionGapRate(at, demand)), new("slack", loop.Slack(face, at, demand))],
        };

    private Obligation Failure(Face face, Instant<Exact> worst)
    {
        var box = inside.On(face);
        return Whole(face, face.Id(), box) with { Hypotheses = box.Variables().PinnedTo(worst) };
    }
}
