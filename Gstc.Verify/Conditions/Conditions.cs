using Gstc.Model;

namespace Gstc.Verify;

/// <summary>Has Z3 decide conditions for every patient of a population, in exact arithmetic.</summary>
public static class Conditions
{
    /// <summary>Decides the published conditions of <paramref name="study"/>, their side conditions and, in continuous time, the boundary conditions.</summary>
    /// <remarks>
    /// A guarded study has the guard's conditions in their place, and any other UVA/Padova study has only the pump's.
    /// </remarks>
    /// <exception cref="SolverUnavailableException">Z3 cannot be loaded.</exception>
    /// <exception cref="OperationCanceledException"><paramref name="cancellation"/> was cancelled. A time-out leaves conditions undecided instead.</exception>
    public static ConditionReport Prove(Study study, SolverOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(study);
        return Decide(study, new(options, cancellation), fault: null);
    }

    /// <summary>Decides a condition of your own for every patient of <paramref name="population"/>.</summary>
    /// <param name="population">The patients.</param>
    /// <param name="name">What to call the condition in the result.</param>
    /// <param name="condition">The condition, such as <c>p => p.BasalRate &lt; 20</c>. It fails wherever it divides by 0.</param>
    /// <param name="options">Limits on the solver.</param>
    /// <param name="cancellation">Stops the solver.</param>
    /// <exception cref="InputException">The condition uses a term kept from another call.</exception>
    /// <exception cref="SolverUnavailableException">Z3 cannot be loaded.</exception>
    public static ConditionResult Prove(
        Population population, string name, Func<PatientTerms, Formula> condition, SolverOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(population);
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(condition);
        InputException.Unless(
            population.Padova is null,
            "population.model",
            "a condition's terms are the Bergman model's",
            "Give a population of that model.");
        var patient = new PatientTerms(population);
        var claim = condition(patient) ?? throw new ArgumentException("The condition returned null.", nameof(condition));

        // The solver knows variables by name, so it would take another call's patient for this one.
        Term[] variables = [patient.SG, patient.P2, patient.P3, patient.N, patient.GB, patient.IB, patient.V];
        if (claim.Node.Descendants().Except(variables.Select(variable => variable.Node)).FirstOrDefault(node => node.IsVariable) is { } foreign)
        {
            throw new InputException("condition", $"it uses {foreign.Symbol} of another call's patient", "Use only the parameters that this call hands to the condition.");
        }

        var fileName = "condition-" + string.Concat(name.Take(60).Select(character => char.IsAsciiLetterOrDigit(character) ? character : '-'));

        using var solver = new Solver(new(options, cancellation));
        var outcome = solver.Prove(new(fileName, $"For every patient: {name}", Formula.All([claim, .. Term.DivisorsAreNotZero(claim)]))
        {
            Variables = variables,
        });
        var (values, names, nominal) = (outcome.Queries[0].Values, Instants.Names, population.Nominal);
        return new(name, name, outcome)
        {
            FailsAt = outcome.Holds != false ? null : new(
                values.GetValueOrDefault(names.SG, nominal.SG), values.GetValueOrDefault(names.P2, nominal.P2), values.GetValueOrDefault(names.P3, nominal.P3),
                values.GetValueOrDefault(names.N, nominal.N), values.GetValueOrDefault(names.GB, nominal.GB), values.GetValueOrDefault(names.IB, nominal.IB), nominal.V)
            { InsulinLag = nominal.InsulinLag },
        };
    }

    /// <summary>
    /// As <see cref="Prove(Study, SolverOptions?, CancellationToken)"/>, except that where Z3 cannot be loaded every condition is
    /// undecided, with its margin, and <see cref="ConditionReport.SolverFault"/> says why.
    /// </summary>
    internal static ConditionReport ProveIfPossible(Study study, SolverOptions? options = null, CancellationToken cancellation = default)
    {
        cancellation.ThrowIfCancellationRequested();
        return Decide(study, new(options, cancellation), Z3Library.Fault);
    }

    /// <summary>Asks Z3, unless there is a <paramref name="fault"/> that keeps it from loading.</summary>
    internal static ConditionReport Decide(Study study, SolverBudget budget, SolverUnavailableException? fault)
    {
        Func<Solver> newSolver = fault is null ? () => new(budget) : () => Solver.Absent(budget);
        if (!study.IsBergmanLaw)
        {
            using var alone = newSolver();
            var guard = study.Device.Guard ? new GuardConditions(study, ShadowBody.Of(study)).Decide(alone) : [];
            var pump = study.Device.Guard ? GuardConditions.DecidePump(study, alone) : DecidePump(study, alone);
            return new(study, [], [], [], pump, null, RateBounds.None, fault, guard);
        }

        var notApplicable = PublishedConditions.WhyNotApplicable(study);
        var published = notApplicable is null ? new PublishedConditions(study) : null;
        var boundary = study.IsContinuous ? new BoundaryConditions(study) : null;

        // The shares are fixed, each with a solver of its own, so no answer depends on the number of cores.
        var sides = (boundary is null ? [] : Faces.All)
            .GroupBy(face => face.Sign())
            .Select(side => Share(newSolver, solver => side.Select(face => (Face: face, Result: boundary!.Decide(face, solver))).ToArray()))
            .ToArray();
        var others = Share(newSolver, solver => (
            Published: Faces.All.Select(face => published?.Decide(face, solver) ?? Unsolved(face.PublishedId(), face.PublishedStatement())).ToArray(),
            Side: published?.DecideSideConditions(solver) ?? [.. PublishedConditions.SideStatements.Select(side => Unsolved(side.Key, side.Value))],
            Pump: DecidePump(study, solver),
            Start: study.IsContinuous ? StartConditions.Decide(study, solver) : null));

        Task.WhenAll([others, .. sides]).GetAwaiter().GetResult();
        var faces = sides.SelectMany(side => side.Result).OrderBy(pair => pair.Face).Select(pair => pair.Result);
        return new(study, others.Result.Published, others.Result.Side, [.. faces], others.Result.Pump, others.Result.Start, published?.Rates ?? RateBounds.None, fault);

        ConditionResult Unsolved(string id, string statement) => new(id, statement, new(null, [], notApplicable)) { Applies = false };
    }

    private static ConditionResult DecidePump(Study study, Solver solver)
    {
        const string Statement = "The command lies between 0 and the pump limit, whatever e_I is.";
        var law = Cascade.Of(study).InTerms().Law;
        return new("pump", Statement, solver.Prove(new("pump", $"pump: {Statement}", law.Rate(Term.Variable("e_I")).IsBetween(0, law.PumpMax))));
    }

    /// <summary>On a thread of its own, as it spends its time waiting for Z3 and would starve the pool.</summary>
    private static Task<T> Share<T>(Func<Solver> newSolver, Func<Solver, T> work) => Task.Factory.StartNew(
        () =>
        {
            using var solver = newSolver();
            return work(solver);
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default);
}
