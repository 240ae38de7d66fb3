using System.Globalization;
using Gstc.Model;

namespace Gstc.Verify;

/// <summary>Decides whether the flow points strictly inward on each face. proofs/continuous.md says why the queries suffice.</summary>
internal sealed class BoundaryConditions
{
    private const string UnderChord = "W is affine in E_X, so the chord between two proved bounds is a bound too.";

    private static readonly Term Demand = Term.Variable("W");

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

    /// <summary>Claims that together give the face's condition, which seems to hold with the given <paramref name="margin"/>.</summary>
    public IEnumerable<Obligation> Obligations(Face face, double margin) => face.Axis() switch
    {
        'G' => [Whole(face)],
        'X' => ActionFace(face, margin),
        _ => InsulinFace(face, Chords.Plan(face, exact, search, margin)),
    };

    /// <summary>One claim for e_X ≤ 0, bounds on W at each of <paramref name="ends"/>, and claims under each chord.</summary>
    public IEnumerable<Obligation> InsulinFace(Face face, IReadOnlyList<ChordEnd> ends)
    {
        if (ends[0].Gap != 0 || ends[^1].Gap != exact.X.P || ends.Zip(ends.Skip(1)).Any(pair => pair.First.Gap >= pair.Second.Gap))
        {
            throw new ArgumentException("The chords must run from 0 to p_X.", nameof(ends));
        }

        var box = inside.On(face);
        yield return Given(face, $"{face.Id()}.flat", "This is the part with e_X <= 0, for any W.", (box with { EX = new(-1, 0) }).Variables());
        foreach (var bound in DemandBounds(face, ends))
        {
            yield return bound;
        }

        // ρ_X times the slack is affine in ρ_X (the lemmas "width"), so its two ends suffice.
        foreach (var width in box.RhoX.Ends())
        {
            for (var k = 1; k < ends.Count && ends[k - 1].Gap < width; k++)
            {
                var (from, to) = (ends[k - 1], ends[k]);
                var at = (box with { RhoX = width, EX = new(from.Gap / width, Exact.Min(1, to.Gap / width)) }).Variables();
                var name = Numbered(face, "chord", k) + (width == box.RhoX.High ? ".wide" : ".narrow");
                yield return Given(face, name, $"This is a part with e_X >= 0. {UnderChord} The slack is affine in each of P3, n, rho_I and d_I, so their ends suffice.", at) with
                {
                    Hypotheses = [Chord(face, at, from, to)],
                    Claim = Formula.All(TrackingCorners(at).Select(corner => loop.Slack(face, corner, Demand) > 0)),
                };
            }
        }
    }

    private static string Numbered(Face face, string kind, int number) => string.Create(CultureInfo.InvariantCulture, $"{face.Id()}.{kind}-{number}");

    private static Term[] Ends(string name, Bounds range) =>
        range.IsPoint ? [Term.Variable(name, range)] : [Term.Variable(name + "_low", range.Low), Term.Variable(name + "_high", range.High)];

    private static Formula Chord(Face face, Instant<Term> at, ChordEnd from, ChordEnd to) =>
        Chords.Bounds(face, Demand, at.EX * at.RhoX, (from.Gap, from.Demand), (to.Gap, to.Demand));

    /// <summary>Bounds on W where the funnel is narrowest and widest, and the claim under the chord between them.</summary>
    private IEnumerable<Obligation> ActionFace(Face face, double margin)
    {
        var at = inside.On(face).Variables();
        ChordEnd[] ends = [.. inside.RhoX.Ends().Select(width => face.Sign() * width).Order().Select(gap => Chords.End(face, search, gap, margin / 4))];
        var last = Given(face, face.Id(), ends.Length == 1 ? "W keeps its proved bound." : UnderChord, at) with
        {
            Hypotheses = [ends is [var from, var to] ? Chord(face, at, from, to) : Chords.Bounds(face, Demand, ends[0].Demand)],
        };
        return [.. DemandBounds(face, ends), last];
    }

    private IEnumerable<Obligation> DemandBounds(Face face, IReadOnlyList<ChordEnd> ends) =>
        from end in ends.Index()
        from piece in GlucosePieces(inside)
        let at = piece.Box.Variables()
        let gap = Term.Variable("E_X", end.Item.Gap)
        select new Obligation(
            Numbered(face, "bound", end.Index) + piece.Suffix,
            $"A step towards {face.Id()}: a bound on W = X_ref' + P2*X at one value of E_X = e_X*rho_X. W is affine in each of S_G, G_b, P2 and d_X, so their ends suffice.",
            Formula.All(DemandCorners(at).Select(corner => Chords.Bounds(face, loop.Demand(corner, gap), end.Item.Demand))))
        {
            Aliases = loop.Aliases(at),
        };

    /// <summary>The box cut at the ramp's ends, so that X_ref is one polynomial on each piece.</summary>
    private IEnumerable<(string Suffix, Instant<Bounds> Box)> GlucosePieces(Instant<Bounds> box)
    {
        var ramp = study.Ramp;
        Exact[] cuts = [box.G.Low, .. ramp.Ends().Where(end => end > box.G.Low && end < box.G.High), box.G.High];
        return cuts.Zip(cuts.Skip(1), (from, to) => (
            cuts.Length == 2 ? "" : to <= ramp.Low ? ".below-ramp" : from >= ramp.High ? ".above-ramp" : ".on-ramp", box with { G = new(from, to) }));
    }

    /// <summary>With these four free, Z3 usually takes milliseconds, but now and then minutes. The lemmas "ends" allow their ends instead.</summary>
    private IEnumerable<Instant<Term>> DemandCorners(Instant<Term> at) =>
        from sG in Ends(Instants.Names.SG, inside.SG)
        from gB in Ends(Instants.Names.GB, inside.GB)
        from p2 in Ends(Instants.Names.P2, inside.P2)
        from error in Ends(Instants.Names.DX, inside.DX)
        select at with { SG = sG, GB = gB, P2 = p2, DX = error };

    /// <summary>The same for an I face under a chord.</summary>
    private IEnumerable<Instant<Term>> TrackingCorners(Instant<Term> at) =>
        from p3 in Ends(Instants.Names.P3, inside.P3)
        from n in Ends(Instants.Names.N, inside.N)
        from width in Ends(Instants.Names.RhoI, inside.RhoI)
        from error in Ends(Instants.Names.DI, inside.DI)
        select at with { P3 = p3, N = n, RhoI = width, DI = error };

    private Obligation Whole(Face face)
    {
        var at = inside.On(face).Variables();
        return new(face.Id(), $"{face.Id()}: {face.Statement()}", loop.Slack(face, at) > 0) { Aliases = [.. loop.Aliases(at), new("slack", loop.Slack(face, at))] };
    }

    /// <summary>The face's condition with W as a variable.</summary>
    private Obligation Given(Face face, string name, string part, Instant<Term> at) =>
        new(name, $"{face.Id()}: {face.Statement()} {part}", loop.Slack(face, at, Demand) > 0)
        {
            Aliases = [.. loop.Aliases(at), new("E_X_rate", loop.ActionGapRate(at, Demand)), new("slack", loop.Slack(face, at, Demand))],
        };

    private Obligation Failure(Face face, Instant<Exact> worst) => Whole(face) with { Hypotheses = inside.On(face).Variables().PinnedTo(worst) };
}
