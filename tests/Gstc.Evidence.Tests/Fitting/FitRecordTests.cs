using Gstc.Evidence.Report;
using Gstc.Evidence.Tests.Report;

namespace Gstc.Evidence.Tests.Fitting;

/// <summary>The fit's figures on their way from the study to the report.</summary>
public sealed class FitRecordTests
{
    private static readonly Study Fitted = Study.ParseForTuning(Logs.WeekFit.Text).Study;

    [Fact]
    public void The_record_has_the_fits_figures_and_is_written_again_whole()
    {
        var record = Fitted.Evidence.Fit;
        Assert.Equal(Logs.WeekFit.HeldOutError.Value, record.HeldOutError.ToDouble(), 0.051);
        Assert.Equal(Logs.WeekFit.ConstantError.Value, record.ConstantError.ToDouble(), 0.051);
        Assert.Equal(record, Study.Parse(Fitted.ToToml()).Evidence.Fit);
    }

    [Fact]
    public void A_stored_study_still_matches_its_fingerprint()
    {
        var study = Study.ParseForTuning(File.ReadAllText(Repository.PathOf("tests", "Gstc.Evidence.Tests", "Frozen", "fitted-format-1.toml"))).Study;
        Assert.Equal(study.Evidence.Fit.Model, FitRecord.Fingerprint(study));
    }

    [Theory]
    [InlineData("days = ", "dys = ", "nearest known key is days")]
    [InlineData("covered = ", "covered = 1", "too large")]
    public void A_spoiled_record_is_refused(string old, string spoiled, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => Study.ParseForTuning(Logs.WeekFit.Text.Replace(old, spoiled))).Message);

    [Fact]
    public void The_report_gives_the_figures_as_text_and_says_when_the_patients_were_changed()
    {
        var plain = EditedExample.Load(Reports.Certified);
        var record = Fitted.Evidence.Fit with { Log = Reports.Markup, HeldOutError = 12.3, ConstantError = 27, Model = FitRecord.Fingerprint(plain) };
        var study = new Study(plain.Name, plain.SafeRange, plain.Population, plain.Meals, plain.Device, plain.Estimator, plain.Gains, evidence: new() { Fit = record });
        var report = Reports.Render(Certifier.Certify(study));
        report.AssertLinksStayInside();
        Assert.Contains("12.3%, against 27% for a constant", report.Text("fit"));
        Assert.Contains(Reports.Markup, report.Text("fit"));
        Assert.DoesNotContain("not the ones that the fit wrote", report.Text("fit"));
        Assert.DoesNotContain("no calibration", report.Text("limits"));
        Assert.DoesNotContain("id=\"fit\"", Reports.Of(Reports.Certified).Html);

        Assert.False(new FitSection(report.Result, record with { Model = Fitted.Evidence.Fit.Model }).Applies);
        Study[] changed = [Fitted.With(Fitted.Population with { Uptake = 0.01 }), Fitted.With(device: Fitted.Device.With(sensorError: 10)), Fitted.With(meals: Fitted.Meals with { PeakTime = 9 })];
        Assert.All(changed, other => Assert.NotEqual(Fitted.Evidence.Fit.Model, FitRecord.Fingerprint(other)));
    }

    [Fact]
    public void Another_patients_study_does_not_claim_the_fit() =>
        Assert.DoesNotContain("evidence.fit", PatientStudy.Write(Fitted, hasGains: false, "other", Logs.Subject.Population));
}
