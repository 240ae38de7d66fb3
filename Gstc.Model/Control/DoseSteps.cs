using System.Runtime.CompilerServices;

namespace Gstc.Model;

/// <summary>A pump's whole steps. This is their only statement in the product.</summary>
/// <param name="Rate">The rate that gives one step in a sample, mU/min; 0 if the pump gives any dose.</param>
internal readonly record struct DoseSteps(double Rate)
{
    /// <summary>
    /// The share of a step by which a rate may fall short of a whole number of them and still count as that.
    /// </summary>
    public const double Leeway = 1e-9;

    public static DoseSteps Of(Device device) =>
        new(device.DoseStep == 0 ? 0 : (1000 * device.DoseStep / device.SampleTime).ToDouble());

    /// <summary>
    /// Never more than <paramref name="rate"/>, and never less for a higher one. A rate that only rounding keeps below
    /// a whole number of steps stays as it is, so rounding twice changes nothing.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Down<T>(T rate)
        where T : struct, ILanes<T> => Rate > 0 ? Whole<T>(rate, Rate) : rate;

    public double Down(double rate) => Down<Real>(rate).Value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Whole<T>(T rate, T step)
        where T : IFloating<T> => T.Min(rate, T.Floor((rate / step) + Leeway) * step);
}

/// <summary>
/// A controller whose requests have already passed the guard and the dose steps of a study, where that has any.
/// </summary>
internal interface IOnDevice
{
    Study Study { get; }
}

/// <summary>Any controller on a pump with whole steps.</summary>
internal sealed class SteppedController<TState>(Study study, IController<TState> inner) : IController<TState>, IOnDevice
{
    private readonly DoseSteps steps = DoseSteps.Of(study.Device);

    public Study Study => study;

    public TState Initial => inner.Initial;

    public Decision<TState> Step(TState state, double minute, double reading)
    {
        var asked = inner.Step(state, minute, reading);
        var rate = asked.Rate > 0 ? steps.Down(asked.Rate) : asked.Rate;
        return rate < asked.Rate ? asked with { Rate = rate, Next = inner.Given(state, reading, asked, rate) } : asked;
    }

    public TState Given(TState state, double reading, Decision<TState> decision, double rate) =>
        inner.Given(state, reading, decision, rate);
}
