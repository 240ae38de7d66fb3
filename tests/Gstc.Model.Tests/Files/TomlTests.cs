namespace Gstc.Model.Tests;

public class TomlTests
{
    [Theory]
    [InlineData("a = { b = 1 }\na.c = 2")]
    [InlineData("a = { b = 1 }\n[a]")]
    [InlineData("a = { b = 1 }\n[a.c]")]
    [InlineData("a = {}\n[[a.c]]")]
    [InlineData("a = { b = { c = 1 }, b.d = 2 }")]
    [InlineData("a = [{ b = 1 }]\n[[a]]")]
    [InlineData("a = [{ b = 1 }]\n[a.c]")]
    [InlineData("a.b = 1\n[a]")]
    [InlineData("[a]\nb.c = 1\n[a.b]")]
    [InlineData("[a.b]\n[a]\nb.c = 1")]
    [InlineData("[[a.b]]\n[a]\nb.c = 1")]
    [InlineData("[a.b.c]\n[a]\nb.d = 1\n[a.b]")]
    [InlineData("[a]\n[a]")]
    [InlineData("[[a]]\n[a]")]
    [InlineData("[a]\n[[a]]")]
    [InlineData("a = 1\na.b = 2")]
    public void WhatIsNotTomlIsRefusedOnItsLine(string toml) =>
        Assert.Equal(1 + toml.Split('\n').Length, Assert.Throws<InputException>(() => Parse(toml)).Line);

    [Theory]
    [InlineData("a.b.c = 5\na.b.d = 1")]
    [InlineData("a.d = 1\n[a.b]\nc = 5")]
    [InlineData("[a.b]\nc = 5\n[a]\nd = 1")]
    [InlineData("[a.b.d]\n[a]\nb.c = 5")]
    [InlineData("a = {\n  b.c = 5, # TOML 1.1\n  b.d = 1,\n}")]
    [InlineData("a.b.c = 0x5")]
    [InlineData("a.b.c = 0o0_5")]
    [InlineData("a.b.c = 0b1_01")]
    [InlineData("a.b.c = +5_0e-0_1")]
    public void WhatIsTomlIsRead(string toml) => Assert.Equal(new(5, ""), Parse(toml)["a"]["b"]["c"].Read(number => number));

    [Fact]
    public void HexadecimalDigitsAreNoExponent() => Assert.Equal(new(0x1e2, ""), Parse("a = 0x1e2")["a"].Read(number => number));

    [Theory]
    [InlineData("s_g =", "S_I =")]
    [InlineData("v = 12", "BW = 12")]
    [InlineData("p2 =", "p1 =")]
    [InlineData("p2 =", "p7 =")]
    [InlineData("kappa2", "kappa3")]
    [InlineData("funnel_i", "funnel_g")]
    [InlineData("pump_max", "pump_min")]
    [InlineData("sensor_error", "colour")]
    public void NoHintLeadsFromOneQuantityToAnother(string key, string other)
    {
        var error = Assert.Throws<InputException>(() => Study.Parse(Examples.Edited(key, other)));
        Assert.Contains("unknown", error.Problem);
        Assert.DoesNotContain("nearest", error.Remedy);
    }

    [Fact]
    public void AnotherModelsGlucoseVolumeIsNotReadInOurUnit() =>
        Assert.Contains("looks like litres", Assert.Throws<InputException>(() => Study.Parse(Examples.Edited("v = 12", "Vg = 12"))).Problem);

    private static TomlNode Parse(string toml) => TomlTree.Parse("format = 1\n" + toml, null, "study");
}
