namespace Gstc.Trials.Tests;

internal static class GuardedStudy
{
    public static Study Bergman { get; } = PaperStudy.Example("guarded-subject-1");

    public static Study Padova { get; } = PaperStudy.Example("guarded-uva-padova");

    public static Protocol Lunch { get; } = new(360, [new(30, 60)]);

    public static Study On(PatientModel model) => model == PatientModel.Bergman ? Bergman : Padova;

    public static Study Dosing(this Study study, bool? guard = null, Exact? step = null, bool? missed = null) =>
        study.With(device: study.Device.WithDosing(guard, step, missed));

    /// <summary>With gains that overdose, so that a guard has requests to cut.</summary>
    public static Study Overdosing(this Study study) =>
        study.With(gains: PaperStudy.Example("subject-1-overdosed").Gains);
}
