using FsCheck;
using FsCheck.Fluent;
using Gstc.Model;

namespace Gstc.Properties;

/// <summary>
/// The claims as FsCheck properties over <see cref="Generators.Scenarios"/>, for <c>Check</c> and <c>[Property]</c>. Each labels
/// what it covered, and fails only on a violation that a finer step confirms. Each takes a <see cref="Study"/> or a <see cref="ClosedLoop"/>.
/// </summary>
public static class ClaimProperties
{
    /// <summary>Glucose stays in the safe range.</summary>
    public static Property Glucose(ClosedLoop loop) => Keeps(loop, Limit.GlucoseLow, Limit.GlucoseHigh);

    /// <summary>The commanded rate is a number from 0 to the pump limit.</summary>
    public static Property Pump(ClosedLoop loop) => Keeps(loop, Limit.Pump);

    /// <summary>|e_X| ≤ 1.</summary>
    public static Property ActionFunnel(ClosedLoop loop) => Keeps(loop, Limit.ActionFunnel);

    /// <summary>|e_I| ≤ 1.</summary>
    public static Property InsulinFunnel(ClosedLoop loop) => Keeps(loop, Limit.InsulinFunnel);

    /// <summary>Both funnels hold.</summary>
    public static Property Funnels(ClosedLoop loop) => Keeps(loop, Limit.ActionFunnel, Limit.InsulinFunnel);

    private static Property Keeps(ClosedLoop loop, params Limit[] limits)
    {
        var cases = Arb.From(
            Generators.Cases(loop, Generators.ClockOf(loop, null)).Select(drawn => new Told(loop.Study, drawn)),
            told => Generators.Shrink(loop, told.Case.Scenario).Select(simpler => new Told(loop.Study, told.Case with { Scenario = simpler })));
        return Prop.ForAll(cases, told =>
        {
            var (scenario, run) = (told.Case.Scenario, loop.Run(told.Case.Scenario));
            var violation = limits.Where(limit => loop.Limits.Measure(limit, run).Breaks)
                .Select(limit => new Confirmation(loop, scenario, CancellationToken.None).Judge(limit))
                .FirstOrDefault(result => result.StillBreaks);

            // FsCheck prints a line for each combination of labels, so only the patient and the meals are labelled.
            return Enum.GetValues<Shape>().Where(shape => shape <= Shape.MealDay && told.Case.Has(shape)).Aggregate(
                violation is null ? true.ToProperty() : false.Label(violation.Summary),
                (property, shape) => property.Classify(true, Coverage.Describe(shape)));
        });
    }

    /// <summary>A case that FsCheck prints as its story.</summary>
    private sealed class Told(Study study, Case drawn)
    {
        public Case Case => drawn;

        public override string ToString() => string.Join('\n', new Narrator(study).Tell(drawn.Scenario));
    }
}
