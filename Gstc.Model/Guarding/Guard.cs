using System.Runtime.CompilerServices;

namespace Gstc.Model;

/// <summary>
/// Stands between any controller and the pump, and passes only the insulin that cannot take glucose below the limit.
/// </summary>
public static class Guard
{
    /// <summary>
    /// The <paramref name="controller"/> behind the guard of a <paramref name="study"/>, on its pump's limit and steps.
    /// If the study is certified, so is this, whatever the controller asks for. A step is pure and allocates nothing of
    /// its own.
    /// </summary>
    /// <remarks>
    /// Step it once every sample time, with NaN for a missing reading, and hold each rate until the next.
    /// <c>Initial</c> is for a patient at rest: to start again from it while earlier insulin still acts voids the
    /// proof. So does a rate for <c>Given</c> that is above the step's, or below any that the pump had in that sample.
    /// </remarks>
    /// <exception cref="InputException">The study has no guard.</exception>
    public static IController<GuardState<TState>> Around<TState>(Study study, IController<TState> controller)
    {
        ArgumentNullException.ThrowIfNull(study);
        ArgumentNullException.ThrowIfNull(controller);
        InputException.Unless(
            study.Device.Guard, "device.guard", "the study has no guard", "Set it to true, and certify that study.");
        return new GuardedController<TState>(study, RuleOf(study), controller);
    }

    /// <summary>Its constants take exact arithmetic, so each study's are worked out once.</summary>
    internal static GuardRule RuleOf(Study study) => Rules.GetValue(study, each => new(each));

    private static ConditionalWeakTable<Study, GuardRule> Rules { get; } = [];
}

/// <summary>All that a guard and the controller behind it remember between samples.</summary>
/// <typeparam name="TState">The controller's own state.</typeparam>
public readonly struct GuardState<TState>
{
    internal GuardState(TState controller, in GuardMemory memory) => (Controller, Memory) = (controller, memory);

    /// <summary>The controller's.</summary>
    public TState Controller { get; }

    internal GuardMemory Memory { get; }
}

internal sealed class GuardedController<TState>(Study study, GuardRule rule, IController<TState> inner)
    : IController<GuardState<TState>>, IOnDevice
{
    public Study Study => study;

    public GuardState<TState> Initial => new(inner.Initial, rule.Start);

    public Decision<GuardState<TState>> Step(GuardState<TState> state, double minute, double reading)
    {
        var asked = inner.Step(state.Controller, minute, reading);
        var memory = state.Memory;
        var (rate, stages) = rule.Pass(ref memory, reading, asked.Rate);
        var next = rate == asked.Rate ? asked.Next : inner.Given(state.Controller, reading, asked, rate);
        return new(rate, new(next, memory)) { Stages = asked.Stages, Guard = stages };
    }

    /// <summary>The shadow counts what was given too. A rate that is negative or NaN changes nothing.</summary>
    public GuardState<TState> Given(
        GuardState<TState> state, double reading, Decision<GuardState<TState>> decision, double rate)
    {
        if (!(rate >= 0) || rate == decision.Rate)
        {
            return decision.Next;
        }

        var memory = state.Memory;
        rule.Follow(ref memory, reading, rate);
        var asked = new Decision<TState>(decision.Rate, decision.Next.Controller) { Stages = decision.Stages };
        return new(inner.Given(state.Controller, reading, asked, rate), memory);
    }
}
