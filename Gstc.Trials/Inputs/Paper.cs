using Gstc.Model;

namespace Gstc.Trials;

/// <summary>The setting of the evaluation in Singh, Das, Basu and Jagtap's <i>Glycemic Safety Tube</i>.</summary>
public static class Paper
{
    /// <summary>The paper's ten meals over three days. It gives their sizes; the times are ours.</summary>
    public static Protocol ThreeDayProtocol { get; } = new(
        4320, [new(420, 50), new(750, 70), new(1140, 40), new(1860, 50), new(2190, 65), new(2400, 25), new(2580, 45), new(3300, 55), new(3630, 70), new(4140, 50)]);

    /// <summary>
    /// Whether all that the paper states is as it states it: the nominal patient, who is also the controller's model, the safe range,
    /// the pump and the meals. It gives no I_b, gains, sample time or sensor error, so those may be anything.
    /// </summary>
    internal static bool IsSetting(Study study, Protocol protocol) =>
        study.Population.Nominal is var patient
        && patient == new Patient(0.028, 0.025, 1.3e-5, 5.0 / 54, 80, patient.IB, 12)
        && study.AssumedPatient == patient
        && study.SafeRange == new Bounds(70, 180)
        && study.Device.PumpMax == 144
        && study.Device is { MissedReadings: false } && study.Device.DoseStep == 0
        && !study.HasLags
        && study.Population.Uptake == 0
        && study.Meals.Grazing == 0
        && study.Meals.PeakTime.IsPoint
        && study.Absorption == Absorption.Usual
        && protocol.Duration == ThreeDayProtocol.Duration
        && protocol.Meals.SequenceEqual(ThreeDayProtocol.Meals);
}
