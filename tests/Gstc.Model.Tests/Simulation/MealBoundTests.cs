namespace Gstc.Model.Tests;

public class MealBoundTests
{
    private static readonly Study Plain = Study.Parse(Examples.Plain);

    [Fact]
    public void TwoMealsFiveHoursApartNeedASpacingToBeCovered()
    {
        var run = Simulator.Run(Plain, new(Plain.Population.Nominal, 400) { Meals = [new(0, 50), new(300, 50)] });
        var peak = run.Rows.Max(row => row.Disturbance);

        Assert.Equal(3.080, peak, 0.001);
        Assert.True(peak > MealBound.Carbs(50).MaxRate.ToDouble());
        Assert.InRange((MealBound.Carbs(50) with { Spacing = 300 }).MaxRate.ToDouble(), peak, 1.01 * peak);
    }

    [Theory]
    [InlineData(15, 5, 5)]
    [InlineData(15, 200, 600)]
    [InlineData(60, 20, 90)]
    [InlineData(240, 40, 40)]
    [InlineData(240, 30, 200)]
    public void TheBoundHoldsWhenEveryMealTakesItsWorstPeakTime(int spacing, int soonest, int latest)
    {
        var meals = MealBound.Carbs(60) with { Spacing = spacing, PeakTime = new(soonest, latest), Bioavailability = 0.9 };
        var study = Plain.With(Plain.Population with { GlucoseVolume = 200 }, meals);
        var peakTimes = Enumerable.Range(0, 21).Select(k => soonest + (k * (latest - soonest) / 20.0)).ToArray();

        var highest = Enumerable.Range(0, spacing + 1).Max(since => Enumerable.Range(0, 20 * latest / spacing).Sum(earlier => Rate(since + (earlier * spacing))));

        Assert.InRange(study.Meals.MaxRate.ToDouble(), highest, 1.5 * highest);

        double Rate(double age) => peakTimes.Max(peak => 60 * 900 * age * Math.Exp(-age / peak) / (peak * peak * 200));
    }

    [Fact]
    public void AMealIsAbsorbedAsTheStudySaysUnlessItHasItsOwnPeakOrEnd()
    {
        var study = Plain.With(Plain.Population with { GlucoseVolume = 250 }, Plain.Meals with { PeakTime = new(20, 40), Bioavailability = 1 });

        Assert.Equal(200 / (30 * Math.E), Rates(new(0, 50))[30], 1e-12);
        Assert.Equal(200 / (60 * Math.E), Rates(new(0, 50) { PeakTime = 60 })[60], 1e-12);
        Assert.Equal([Rates(new(0, 50))[20], 0], Rates(new(0, 50) { StopsAt = 20.5 })[20..22]);

        double[] Rates(Meal meal) => [.. Simulator.Run(study, new(study.Population.Nominal, 90) { Meals = [meal] }).Rows.Select(row => row.Disturbance)];
    }
}
