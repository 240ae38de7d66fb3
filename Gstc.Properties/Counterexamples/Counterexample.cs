using Gstc.Model;

namespace Gstc.Properties;

/// <summary>
/// A run inside a study's assumptions that breaks one claim. Making one and loading one both check the assumptions;
/// the violation itself is confirmed when it is found and again by <see cref="Replay(CancellationToken)"/>.
/// </summary>
public sealed class Counterexample
{
    internal Counterexample(Study study, string? controller, Scenario scenario, Limit limit, double minute, double value) =>
        (Study, Controller, Scenario, Limit, Minute, Value) = (study, controller, scenario, limit, minute, value);

    /// <summary>The study that it refutes.</summary>
    public Study Study { get; }

    /// <summary>The name of the controller that stood in for the study's own, or null.</summary>
    public string? Controller { get; }

    /// <summary>The patient, meals and errors.</summary>
    public Scenario Scenario { get; }

    /// <summary>The claim that breaks.</summary>
    public Claim Claim => Limits.ClaimOf(Limit);

    /// <summary>The part of the claim that breaks.</summary>
    public Limit Limit { get; }

    /// <summary>When the run is furthest beyond the limit.</summary>
    public double Minute { get; }

    /// <summary>The glucose in mg/dL, the rate in mU/min, or e_X or e_I at that minute.</summary>
    public double Value { get; }

    /// <summary>The violation in one sentence, in the study's glucose unit.</summary>
    public string Summary => new Narrator(Study).Outcome(Limit, Minute, Value, breaks: true);

    /// <summary>The patient, what happens to them, and the <see cref="Summary"/>, a sentence each.</summary>
    public IReadOnlyList<string> Story => [.. new Narrator(Study).Tell(Scenario), Summary];

    /// <summary>Reads a counterexample file.</summary>
    /// <exception cref="InputException">It is unreadable or malformed, or its scenario lies outside its study's assumptions.</exception>
    public static Counterexample Load(string path) => Parse(TextFile.Read(path), path);

    /// <summary>Reads the text of a counterexample file. <paramref name="fileName"/> is for error messages.</summary>
    /// <exception cref="InputException">It is malformed, or its scenario lies outside its study's assumptions.</exception>
    public static Counterexample Parse(string text, string? fileName = null)
    {
        ArgumentNullException.ThrowIfNull(text);
        return CounterexampleReader.Read(text, fileName);
    }

    /// <summary>The text of a counterexample file, which holds the study too.</summary>
    public string ToJson() => JsonText.Of(json => CounterexampleWriter.Write(json, this));

    /// <summary>Writes <see cref="ToJson"/> to <paramref name="path"/>, whole or not at all.</summary>
    public void Save(string path) => AtomicFile.Write(path, ToJson());

    /// <summary>Runs it again on the study's own controller.</summary>
    /// <exception cref="InputException">It was found for another controller.</exception>
    public ReplayResult Replay(CancellationToken cancellation = default) => Controller is null
        ? Replay(Study, cancellation)
        : throw new InputException(
            "controller",
            $"this counterexample is for the controller {InputException.Quote(Controller)}, which a file cannot hold",
            "Replay it from code: counterexample.Replay(ClosedLoop."
                + (Controller == ControllerProgram.Name
                    ? "OfProgram(counterexample.Study, program))."
                    : "Of(counterexample.Study, controller))."));

    /// <summary>Runs the scenario on <paramref name="loop"/>: the controller that it was found for, or a mended study.</summary>
    /// <exception cref="InputException">The scenario lies outside that loop's assumptions.</exception>
    public ReplayResult Replay(ClosedLoop loop, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(loop);
        InputException.Unless(
            loop.Study.Population.Model == Study.Population.Model,
            "population.model",
            "the counterexample's patient is of another model than this study's",
            "Search the study for a counterexample of its own.");
        RequireInside(loop.Assumptions, Scenario);
        var runs = new Confirmation(loop, Scenario, cancellation);
        var results = Limits.All.Where(limit => Limits.ClaimOf(limit) == Claim).OrderBy(limit => limit != Limit).Select(runs.Judge).ToList();
        if (loop is ProgramLoop program)
        {
            Repeatability.Require(program, Scenario, cancellation);
        }

        return results.Find(result => result.StillBreaks) ?? results[0];
    }

    /// <summary>The <see cref="Story"/>, a line a sentence.</summary>
    public override string ToString() => string.Join('\n', Story);

    internal static void RequireInside(Assumptions assumptions, Scenario scenario)
    {
        if (assumptions.Breach(scenario) is { } breach)
        {
            throw new InputException(
                "scenario", $"it lies outside the study's assumptions: {breach}", "It says nothing about this study; search the study for a counterexample of its own.");
        }
    }

    /// <summary>The only way from a suspect run to a counterexample: null unless it is allowed and breaks the limit at a finer step too.</summary>
    internal static Counterexample? Confirm(ClosedLoop loop, Scenario scenario, Limit limit, bool shrink, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        if (loop.Assumptions.Breach(scenario) is not null || loop.Limits.Measure(limit, loop.Simulate(scenario, 1, cancellation)) is not { Breaks: true } seen)
        {
            return null;
        }

        // Shrinking keeps some depth, so that the story does not end at 69.9999.
        var depth = Math.Max(Limits.Margin, Math.Min(seen.Excess / 2, 0.005));
        var cut = ScenarioEdits.Until(scenario, Math.Ceiling(seen.Minute));
        return (shrink ? Attempt(Shrunk()) : null) ?? Attempt(cut);

        // The last meal stays for as long as it adds to the harm, though a fast might break the limit too.
        Scenario Shrunk()
        {
            if (!Simpler.IsToldInGrams(loop.Study) || cut.Meals.Count == 0)
            {
                return Shrinker.Minimise(loop, cut, Fails, cancellation);
            }

            var fed = Shrinker.Minimise(loop, cut, candidate => Fails(candidate) is { } minute && candidate.Meals.Any(meal => meal.At < minute) ? minute : null, cancellation);
            var fasting = fed with { Meals = [] };
            return Near(fasting).Excess < Near(fed).Excess - depth ? fed : Shrinker.Minimise(loop, fed, Fails, cancellation);
        }

        Approach Near(Scenario candidate) => loop.Limits.Measure(limit, loop.Simulate(candidate, 1, cancellation));

        double? Fails(Scenario candidate) => Near(candidate) is var near && near.Excess > depth ? near.Minute : null;

        Counterexample? Attempt(Scenario candidate) =>
            loop.Assumptions.Breach(candidate) is null && new Confirmation(loop, candidate, cancellation).Judge(limit) is { StillBreaks: true } result
                ? new(loop.Study, loop.Controller, result.Scenario, limit, result.Minute, result.Value)
                : null;
    }
}
