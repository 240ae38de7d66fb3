using static Gstc.Model.Tests.LogText;

namespace Gstc.Model.Tests;

/// <summary>Logs that serve an audit but no fit.</summary>
public class PartialLogTests
{
    [Fact]
    public void A_log_needs_no_carbs()
    {
        const string Text = "time,glucose,basal,bolus|0,99,0.75,2";
        Assert.Equal([new(0, 99, 12.5, 2000, 0)], Read(Text).Rows);
        Assert.Empty(Read(Text).Warnings);
        Assert.StartsWith("log.csv:1: carbs: the column is missing. Add it, in g", FitRefusal(Text));
    }

    [Theory]
    [InlineData("carbs", "4", "Convert exchanges")]
    [InlineData("carbs", "lots", "is not a number")]
    [InlineData("carbs (g)", "4000", "is too large")]
    [InlineData("carbs (servings)", "4", "is not a unit")]
    [InlineData("carbs,juice (g)", "20,15", "may hold insulin or carbohydrate")]
    [InlineData("carbs,cho", "20,15", "may both hold the carbs")]
    public void Carbs_that_cannot_be_read_are_left_out_with_a_warning(string titles, string cells, string expected)
    {
        var text = $"time,glucose,basal,bolus,{titles}|0,99,0.75,2,{cells}";
        Assert.Equal([new(0, 99, 12.5, 2000, 0)], Read(text).Rows);
        Assert.StartsWith("No carbs were read, because of line ", Read(text).Warnings[^1]);
        Assert.Contains(expected, FitRefusal(text));
    }

    [Theory]
    [InlineData("meal (U)")]
    [InlineData("carbs (U)")]
    [InlineData("food")]
    [InlineData("meal")]
    [InlineData("carb bolus")]
    public void A_column_that_may_be_a_meals_bolus_is_still_refused(string title) =>
        Assert.Contains("log.csv:1: ", Refusal($"time,glucose,basal,bolus,{title}|0,99,1,2,4"));

    [Theory]
    [InlineData("basal,", "0,", null)]
    [InlineData("basal,", ",", "the column holds no rate")]
    [InlineData("", "", "basal: the column is missing")]
    public void A_pump_may_give_only_micro_boluses(string title, string cell, string fitError)
    {
        var log = Read(Day("0.05"));
        Assert.All(log.Rows, row => Assert.Equal((0, 50), (row.Basal, row.Bolus)));
        Assert.Equal(fitError is null ? 0 : 1, log.Warnings.Count);
        Assert.Contains(fitError ?? "none", log.Content.FitError?.Message ?? "none");
        if (fitError is not null)
        {
            Assert.Contains(fitError, Refusal(Day("")));
        }

        string Day(string bolus) => $"time,glucose,{title}bolus,carbs|"
            + string.Concat(Enumerable.Range(0, 300).Select(k => $"{5 * k},99,{cell}{bolus},|"));
    }
}
