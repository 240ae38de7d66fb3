using Gstc.Model;

namespace Gstc.Properties;

/// <summary>
/// About what a run costs, in the time of one step of the Bergman model in the simulator. It only sizes budgets.
/// </summary>
internal static class Work
{
    /// <summary>A step of the UVA/Padova patient, and one of their shadow.</summary>
    private const double PadovaStep = 4, PadovaShadowStep = 2;

    /// <summary>The minutes that a guard looks ahead for one decision, over all the doses that it tries.</summary>
    private const double UsualLookAhead = 700;

    /// <summary>The same for a shadow that never reaches its last box, and is followed for days.</summary>
    private const double VainLookAhead = 7000;

    /// <summary>An answer of another program. Some take microseconds, and some a hundredth of a second.</summary>
    private const double ProgramStep = 1000;

    public static double PerMinute(Study study, double stepsPerMinute, bool isProgram)
    {
        var isPadova = study.Population.Padova is not null;
        var patient = stepsPerMinute * (isPadova ? PadovaStep : 1);
        var run = patient + (isProgram ? ProgramStep / study.ControlInterval : 0);
        if (!study.Device.Guard)
        {
            return run;
        }

        var body = ShadowBody.Of(study);
        var minutes = SettlesWithPumpOff(body, study.Device.PumpError.ToDouble()) ? UsualLookAhead : VainLookAhead;
        var decision = minutes / body.LongestStep * (isPadova ? PadovaShadowStep : 1);
        return run + (decision / study.ControlInterval);
    }

    private static bool SettlesWithPumpOff(ShadowBody body, double leak)
    {
        var byDays = body.Stepper(sampleTime: 1440);
        return byDays.LookAhead(byDays.Start, leak, leak) >= 0;
    }
}
