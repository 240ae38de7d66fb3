namespace Gstc.Trials.Tests;

/// <summary>Runs of one UVA/Padova patient with a perfect sensor.</summary>
internal static class Alone
{
    private static readonly Study Study = PaperStudy.Example("nominal-70g");

    public static Study SampledEvery(int minutes) => Study.With(device: new(minutes, 144));

    public static PadovaSeat Seat<TState>(PadovaPatient patient, IController<TState> controller) => new(patient, DoserSource.Of(controller), [], reading => reading);

    public static PadovaTrace Run<TState>(PadovaPatient patient, Protocol protocol, int sampleTime, IController<TState> controller, int refinement = 1) =>
        new PadovaBatch(SampledEvery(sampleTime), protocol, [Seat(patient, controller)], refinement).Run()[0];
}
