namespace Gstc.Trials.Tests;

/// <summary>An open-loop pump: a rate in mU/min for each minute.</summary>
internal sealed class Timetable(Func<double, double> rate) : IController<int>
{
    public int Initial => 0;

    public Decision<int> Step(int state, double minute, double reading) => new(rate(minute), state);
}
