namespace Gstc.Model;

/// <summary>What a program is told before a run: minutes between samples, and two rates in mU/min.</summary>
internal readonly record struct ProgramStart(double SampleTime, double PumpMax, double Basal)
{
    /// <summary>
    /// The basal rate is the one that a pump would be set to: the estimator's patient's, or a UVA/Padova patient's own.
    /// It tells nothing of the Bergman patient that a test or a trial draws.
    /// </summary>
    public static ProgramStart Of(Study study) => new(
        study.ControlInterval,
        study.Device.PumpMax.RoundDown(),
        study.Population.Padova?.BasalRate ?? study.AssumedPatient.BasalRate);
}
