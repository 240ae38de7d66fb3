namespace Gstc.Trials.Tests;

public class OrdinaryDaysTests
{
    [Theory]
    [InlineData(PatientModel.Bergman)]
    [InlineData(PatientModel.UvaPadova)]
    public void The_guard_cuts_the_greedy_controller_and_beats_basal_insulin(PatientModel model)
    {
        var study = GuardedStudy.On(model);
        var days = OrdinaryDays.ToReport(study, GuardedStudy.Lunch, 1, size: 3);

        var guarded = days.Run(study, ControllerKind.Gstc, default);
        var basal = days.Run(study, ControllerKind.Basal, default);

        Assert.Equal(3 * 73, guarded.Cuts.Requests);
        Assert.InRange(guarded.Cuts.Percent, 50, 100);
        Assert.Equal(0, guarded.TimeBelow);
        Assert.True(guarded.TimeInRange > basal.TimeInRange);
        Assert.Equal(guarded.Mean, days.Run(study, ControllerKind.Greedy, default).Mean);
    }

    [Theory]
    [InlineData(PatientModel.Bergman)]
    [InlineData(PatientModel.UvaPadova)]
    public void Basal_insulin_passes_neither_the_guard_nor_the_steps(PatientModel model)
    {
        var study = GuardedStudy.On(model).Dosing(step: 0.2);
        var rate = model == PatientModel.Bergman
            ? study.Population.Nominal.BasalRate
            : PadovaPatient.AverageAdult.BasalRate;

        var basal = OrdinaryDays.ToReport(study, GuardedStudy.Lunch, 1, size: 2)
            .Run(study, ControllerKind.Basal, default);

        Assert.Equal(default, basal.Cuts);
        Assert.Equal(1.44 * rate, basal.InsulinPerDay, 1e-9);
    }
}
