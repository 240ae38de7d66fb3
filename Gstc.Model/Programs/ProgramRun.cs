namespace Gstc.Model;

/// <summary>
/// A program as the controller of one run forward in time. The state is only the rate that was last given: the rest is
/// in the process, so no search may branch from it.
/// </summary>
internal sealed class ProgramRun(
    ControllerProgram program,
    ReusedProcess process,
    ProgramStart start,
    bool isGuarded,
    CancellationToken cancellation) : IController<double>, IDisposable
{
    private bool hasBegun, owesAnAnswer;

    /// <summary>Gets each step.</summary>
    public List<Exchange>? Log { get; set; }

    public double Initial => start.Basal;

    public Decision<double> Step(double state, double minute, double reading)
    {
        if (program.Fault is { } earlier)
        {
            throw earlier;
        }

        if (!hasBegun)
        {
            process.Start(start);
        }

        try
        {
            (hasBegun, owesAnAnswer) = (true, true);
            var rate = process.Step(minute, reading, state, cancellation);
            owesAnAnswer = false;
            Log?.Add(new(minute, reading, state, rate));
            if (!isGuarded && (rate < 0 || rate > start.PumpMax * (1 + 1e-6)))
            {
                program.PassedThePump = true;
            }

            return new(rate, Pump.Deliver<Real>(rate).Value);
        }
        catch (InputException fault)
        {
            program.Fault ??= fault;
            throw;
        }
    }

    public double Given(double state, double reading, Decision<double> decision, double rate) => rate;

    public void Dispose()
    {
        if (owesAnAnswer)
        {
            process.Running.Dispose();
        }
        else
        {
            program.TakeBack(process);
        }
    }
}
