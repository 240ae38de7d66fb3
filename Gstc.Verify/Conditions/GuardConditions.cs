using Gstc.Model;

namespace Gstc.Verify;

/// <summary>
/// What the theorem of proofs/guard.md asks of one study. The shadow's side of each is the text that the guard runs.
/// </summary>
internal sealed class GuardConditions
{
    private readonly Study study;
    private readonly ShadowBody body;
    private readonly IShadowField<Term> field;
    private readonly TrueBody patient;
    private readonly Term delivered = Term.Variable("delivered"), dose = Term.Variable("dose");
    private readonly Shadow<Term> shadow =
        Shadow<Term>.Of([.. Enumerable.Range(0, Shadow<Term>.Most).Select(k => Term.Variable($"y{k}"))]);

    public GuardConditions(Study study, ShadowBody body)
    {
        (this.study, this.body) = (study, body);
        field = body.Field<Term>(number => number);
        patient = TrueBody.Of(body, delivered);
    }

    /// <summary>What holds of every patient until their glucose first falls to zero.</summary>
    private Formula[] Alive => [.. patient.Assumed, patient.Glucose >= 0, patient.Stock.Value >= 0, delivered >= 0];

    private Formula[] Ordered => [.. patient.Cone.Select(entry => entry.Quantity.Value >= shadow[entry.Coordinate])];

    private Formula[] InBox => [.. patient.Box.Select(entry => entry.Quantity.Value >= entry.Bound)];

    public static ConditionResult DecidePump(Study study, Solver solver)
    {
        const string Statement = "The guard brings any request to between 0 and the pump limit, before it cuts it.";
        var most = GuardFormulas<Term>.WithinPump(Term.Variable("request"), study.Device.PumpMax);
        return new(
            "pump",
            Statement,
            solver.Prove(new("pump", $"pump: {Statement}", most.IsBetween(0, study.Device.PumpMax))));
    }

    public ConditionResult[] Decide(Solver solver) =>
    [
        Decide(solver, "guard-cone", "A patient who is at or above the shadow stays so.", [Stock(), .. ConeFaces()]),
        Decide(solver, "guard-box", "With the pump off, a patient in the last box stays in it.", BoxFaces()),
        Decide(solver, "guard-tests", "The guard's tests of its shadow hold for every patient above it.", Tests()),
        Start(solver),
    ];

    private static ConditionResult Decide(
        Solver solver, string id, string statement, IEnumerable<Obligation> obligations)
    {
        List<SolverQuery> queries = [];
        foreach (var obligation in obligations)
        {
            var outcome = solver.Prove(obligation);
            queries.AddRange(outcome.Queries);
            if (outcome.Holds != true)
            {
                // A face that no state lies on is that of an empty box, or of a cone with no room.
                var isEmpty = outcome.Queries is [_, { Answer: SolverAnswer.Unsatisfiable }];
                return new(id, statement, isEmpty ? new(false, queries) : outcome with { Queries = queries });
            }
        }

        return new(id, statement, new(true, queries));
    }

    private Obligation Stock() =>
        new("guard-stock", $"The model keeps its {patient.Stock.Name} from running out.", patient.Stock.Rate >= 0)
        {
            Hypotheses = [.. Alive, patient.Stock.Value.IsEqualTo(0)],
        };

    private IEnumerable<Obligation> ConeFaces()
    {
        var anchor =
            new Anchor<Term>(Term.Variable("A_0"), Term.Variable("g_0"), Term.Variable("r"), Term.Variable("theta"));
        var floor = default(Shadow<Term>);
        field.Floor(anchor, shadow, dose, ref floor);
        foreach (var (quantity, k) in patient.Cone)
        {
            var statement =
                $"On the cone's face for {quantity.Name}, every patient moves at the shadow's floor or above.";
            var face = new Obligation($"guard-cone-{quantity.Name}", statement, quantity.Rate >= floor[k])
            {
                Hypotheses =
                [
                    .. Alive, delivered <= dose, .. Ordered, field.Room(anchor, shadow) >= 0,
                    quantity.Value.IsEqualTo(shadow[k]),
                ],
            };
            foreach (var step in patient.Waypoints(quantity.Name, anchor, shadow))
            {
                yield return face with
                {
                    Name = $"{face.Name}-{step.Name}",
                    Statement = $"A step towards {face.Name}.",
                    Claim = step.Claim,
                };
                face = face with
                {
                    Hypotheses = [.. face.Hypotheses, step.Claim],
                    Opaque = [.. face.Opaque, .. step.Hidden],
                };
            }

            yield return face;
        }
    }

    private IEnumerable<Obligation> BoxFaces() =>
        from face in patient.Box
        let statement =
            $"On the last box's face for {face.Quantity.Name}, the field points inward while the pump is off."
        select new Obligation($"guard-box-{face.Quantity.Name}", statement, face.Quantity.Rate >= 0)
        {
            Hypotheses =
                [.. Alive, delivered <= study.Device.PumpError, .. InBox, face.Quantity.Value.IsEqualTo(face.Bound)],
        };

    private IEnumerable<Obligation> Tests()
    {
        Formula[] clear = [.. Ordered, field.Margin(shadow) >= 0];
        yield return new(
            "guard-margin",
            "A patient above a shadow that has a margin is above the limit.",
            patient.Glucose >= body.Limit)
        {
            Hypotheses = clear,
        };
        yield return new(
            "guard-depth", "A patient above a shadow that also has depth is in the last box.", Formula.All(InBox))
        {
            Hypotheses = [.. clear, field.Depth(shadow) >= 0],
        };
    }

    /// <summary>
    /// Z3 puts every patient above the first shadow, and the guard's own look-ahead shows that safe with the pump off.
    /// </summary>
    private ConditionResult Start(Solver solver)
    {
        const string Statement = "Every patient starts above the shadow, which is safe with the pump off.";
        var first = body.Start;
        var above = patient.Cone
            .Select(entry => entry.Quantity.Value >= first[entry.Coordinate])
            .Append(patient.Stock.Value >= 0);
        var outcome = solver.Prove(
            new("guard-start", "Every patient starts at or above the shadow.", Formula.All(above))
            {
                Hypotheses = patient.Start,
            });

        // The look-ahead's result mixes glucose with room for insulin, so it is not shown as a margin.
        var isSafe = new GuardRule(study, body.Stepper(study.Device.SampleTime)).StartMargin >= 0;
        return new("guard-start", Statement, isSafe ? outcome : new(false, outcome.Queries));
    }
}
