using Gstc.Model;

namespace Gstc.Verify;

/// <summary>
/// Decides the paper's conditions and their side conditions. Each is affine in every parameter, so its margin is the
/// least over the corners of the population, and exact. Z3 decides it again, for all values.
/// </summary>
internal sealed class PublishedConditions
{
    private readonly Study study;
    private readonly Instant<Bounds> box;
    private readonly Instant<Term> at;
    private readonly Feasibility<Exact> exact;
    private readonly Feasibility<Term> terms;

    /// <summary>The part of the safe range in which X_ref can move, if there is one.</summary>
    private readonly Bounds? onRamp;

    public PublishedConditions(Study study)
    {
        var loop = Cascade.Of(study);
        (this.study, box) = (study, Instants.Inside(study, loop));
        var (from, to) = (Exact.Max(study.Ramp.Low, loop.Low), Exact.Min(study.Ramp.High, loop.High));
        onRamp = from < to ? new Bounds(from, to) : (Bounds?)null;

        var (actions, insulins) = (Reach(loop.Law.Kappa1, loop.X).Ends(), Reach(loop.Law.Kappa2, loop.I).Ends());
        var glucoseRates =
            from corner in Corners(box.SG, box.GB, (point, sG, gB) => point with { SG = sG, GB = gB })
            from glucose in onRamp?.Ends() ?? []
            from action in actions
            from meal in box.Meal.Ends()
            select loop.Plant(corner).GlucoseRate(glucose, action, meal);
        var actionRates =
            from corner in CornersFor(Face.XUpper)
            from action in actions
            from insulin in insulins
            select loop.Plant(corner).ActionRate(action, insulin);

        exact = new(loop, Largest(glucoseRates), Largest(actionRates));
        terms = new(loop.InTerms(), Term.Variable("R_G", exact.GlucoseRate), Term.Variable("X_rate_max", exact.ActionRate));
        at = box.Variables();

        static Exact Largest(IEnumerable<Exact> rates) => rates.Aggregate((Exact)0, (largest, rate) => Exact.Max(largest, Exact.Max(rate, -rate)));
    }

    /// <summary>What each side condition says, by its name.</summary>
    public static OrderedDictionary<string, string> SideStatements { get; } = new()
    {
        ["ramp-start"] = "X_ref is 0 at the bottom of the range.",
        ["ramp-end"] = "X_ref is kappa1 at the top of the range.",
        ["basal-glucose"] = "Basal glucose lies in the range.",
        ["rate-bounds"] = "The derived bounds on the rates of g and X hold on the whole set.",
    };

    public RateBounds Rates => new(exact);

    /// <summary>Null if the paper speaks of such a study.</summary>
    public static string? WhyNotApplicable(Study study)
    {
        (bool IsGiven, string Name)[] features =
        [
            (study.HasLags, "lags"),
            (study.Meals.Spacing is not null, "a spacing of meals"),
            (study.Population.Uptake > 0, "uptake"),
            (!study.HasUpperLimit, "a range with no top"),
        ];
        var beyond = features.Where(feature => feature.IsGiven).Select(feature => feature.Name).ToList();
        return beyond.Count == 0 ? null : $"not applicable, as the paper says nothing of {string.Join(" or ", beyond)}";
    }

    public ConditionResult Decide(Face face, Solver solver) => Decide(
        solver, face.PublishedId(), face.PublishedStatement(), face.Unit(), terms.Slack(face, at) > 0, CornersFor(face), corner => exact.Slack(face, corner), isStrict: true);

    /// <summary>What the paper's proof needs beside its six conditions.</summary>
    public ConditionResult[] DecideSideConditions(Solver solver)
    {
        var (loop, ramp, safe, anyone) = (terms.Loop, study.Ramp, study.SafeRange, box.Select(range => range.Nominal));
        return
        [
            InGlucose("ramp-start", loop.Law.ActionReference(loop.Low).IsEqualTo(0), [anyone], _ => ramp.Low - safe.Low),
            InGlucose("ramp-end", loop.Law.ActionReference(loop.High).IsEqualTo(loop.Law.Kappa1), [anyone], _ => safe.High - ramp.High),
            InGlucose(
                "basal-glucose", at.GB.IsBetween(loop.Low, loop.High),
                box.GB.Ends().Select(gB => anyone with { GB = gB }), corner => Exact.Min(corner.GB - safe.Low, safe.High - corner.GB)),
            DecideRateBounds(solver),
        ];

        ConditionResult InGlucose(string id, Formula claim, IEnumerable<Instant<Exact>> corners, Func<Instant<Exact>, Exact> slack) =>
            Decide(solver, id, SideStatements[id], "mg/dL", claim, corners, slack);
    }

    private static Bounds Reach(Exact gain, Tracking<Exact> stage)
    {
        var (low, high) = Feasibility<Exact>.Reach(gain, stage);
        return new(low, high);
    }

    private ConditionResult DecideRateBounds(Solver solver)
    {
        var statement = SideStatements["rate-bounds"];
        var (loop, plant) = (exact.Loop, terms.Loop.Plant(at));
        var (action, insulin) = (Term.Variable("X", Reach(loop.Law.Kappa1, loop.X)), Term.Variable("I", Reach(loop.Law.Kappa2, loop.I)));
        List<Obligation> steps = [new("rate-bounds.X", statement, plant.ActionRate(action, insulin).IsBetween(-terms.ActionRate, terms.ActionRate))];
        if (onRamp is not null)
        {
            steps.Add(new("rate-bounds.g", statement, plant.GlucoseRate(Term.Variable("g", onRamp), action, at.Meal).IsBetween(-terms.GlucoseRate, terms.GlucoseRate)));
        }

        return new("rate-bounds", statement, solver.ProveAll(steps));
    }

    private ConditionResult Decide(
        Solver solver, string id, string statement, string unit, Formula claim, IEnumerable<Instant<Exact>> corners, Func<Instant<Exact>, Exact> slack, bool isStrict = false)
    {
        var worst = corners.MinBy(slack);
        var margin = slack(worst);
        var obligation = new Obligation(id, $"{id}: {statement}", claim) { Aliases = [new("R_X", terms.ActionReferenceRate), new("R_I", terms.InsulinReferenceRate)] };
        var outcome = margin > 0 || (margin == 0 && !isStrict) ? solver.ProveAll([obligation]) : solver.Refute(obligation);
        return new(id, statement, outcome) { Margin = margin.ToDouble(), Unit = unit, FailsAt = outcome.Holds == false ? worst.Patient(study.Population.V) : null };
    }

    /// <summary>The corners in the two parameters that a condition holds, with the others at their nominal values.</summary>
    private IEnumerable<Instant<Exact>> CornersFor(Face face) => face.Axis() switch
    {
        'G' => Corners(box.SG, box.GB, (point, sG, gB) => point with { SG = sG, GB = gB }),
        'X' => Corners(box.P2, box.P3, (point, p2, p3) => point with { P2 = p2, P3 = p3 }),
        _ => Corners(box.N, box.IB, (point, n, iB) => point with { N = n, IB = iB }),
    };

    private IEnumerable<Instant<Exact>> Corners(Bounds first, Bounds second, Func<Instant<Exact>, Exact, Exact, Instant<Exact>> set)
    {
        var nominal = box.Select(range => range.Nominal);
        return first.Ends().SelectMany(one => second.Ends().Select(other => set(nominal, one, other)));
    }
}
