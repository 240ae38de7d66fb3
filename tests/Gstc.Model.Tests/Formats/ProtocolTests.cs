namespace Gstc.Model.Tests;

public class ProtocolTests
{
    [Fact]
    public void TheFrozenProtocolOpensWithItsMealsInOrder()
    {
        var protocol = Protocol.Load(Examples.FrozenPath("protocol"));
        Assert.Equal(("Every key of format 1", 1440), (protocol.Name, protocol.Duration));
        Assert.Equal([new(420, 50), new(750, 70)], protocol.Meals);
    }

    [Theory]
    [InlineData("", 0)]
    [InlineData("meals = []", 0)]
    [InlineData("[[Meals]]\nAt = 0\nCarbs = 5\n[[meals]]\nat = 60\ncarbs = 5", 2)]
    public void MealsMayBeTablesOrAbsent(string meals, int count) => Assert.Equal(count, Protocol.Parse("format = 1\nduration = 60\n" + meals).Meals.Count);

    [Theory]
    [InlineData("\"07:30\"", 450)]
    [InlineData("\" 7:30 h\"", 450)]
    [InlineData("\"7h30\"", 450)]
    [InlineData("\"7:30 p.m.\"", 1170)]
    [InlineData("\"12:15 AM\"", 15)]
    [InlineData("\"12 pm\"", 720)]
    [InlineData("\"31:30\"", 1890)]
    [InlineData("07:30", 450)]
    [InlineData("07:30:00", 450)]
    [InlineData("07:30:07.5", 450.125)]
    [InlineData("\"7 h\"", 420)]
    public void AMealMayBeAtAClockTime(string at, double minute)
    {
        var protocol = Protocol.Parse($"format = 1\nduration = \"48:00\"\nmeals = [{{ at = {at}, carbs = 40 }}]");
        Assert.Equal((2880, minute), (protocol.Duration, protocol.Meals[0].At));
    }

    [Theory]
    [InlineData("\"07:60\"")]
    [InlineData("\"7:3\"")]
    [InlineData("\"13:00 pm\"")]
    [InlineData("\"-07:30\"")]
    [InlineData("\"7:30 min\"")]
    [InlineData("2026-03-02")]
    [InlineData("2026-03-02T07:30:00Z")]
    public void WhatIsNoClockTimeIsRefused(string at) => Assert.Matches(
        "^line 3: meals.at: .* is not a time on the run's clock",
        Assert.Throws<InputException>(() => Protocol.Parse($"format = 1\nduration = 1440\nmeals = [{{ at = {at}, carbs = 40 }}]")).Message);

    [Theory]
    [InlineData("duration = 0", "2: duration: ")]
    [InlineData("duration = \"2 years\"", "2: duration: ")]
    [InlineData("duration = 1e9", "2: duration: ")]
    [InlineData("duration = 60\nmeals = [\n{ at = 0, carbs = 5 },\n{ at = 61, carbs = 5 }]", "5: meals.at: the meal lies outside")]
    [InlineData("duration = 60\nmeals = [{ at = 1, carbs = 5000 }]", "3: meals.carbs: ")]
    [InlineData("duration = 60\nmeals = [{ at = 1, carb = 50 }]", "3: meals.carb: the key is unknown")]
    [InlineData("duration = 60\nmeals = [[1, 50]]", "3: meals: it is not a table")]
    public void AnErrorNamesLineAndKey(string body, string start) =>
        Assert.StartsWith("p.toml:" + start, Assert.Throws<InputException>(() => Protocol.Parse("format = 1\n" + body, "p.toml")).Message);

    [Fact]
    public void OneKindOfFileIsNotTakenForTheOther()
    {
        Assert.Contains("this is a study", Assert.Throws<InputException>(() => Protocol.Parse(Examples.Plain)).Problem);
        Assert.Contains("this is a protocol", Assert.Throws<InputException>(() => Study.Load(Examples.FrozenPath("protocol"))).Problem);
    }

    [Fact]
    public void TooManyMealsAreRefused() =>
        Assert.Contains("limit", Assert.Throws<InputException>(() => new Protocol(60, Enumerable.Repeat(new Meal(0, 1), 10_001))).Problem);
}
