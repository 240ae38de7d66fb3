namespace Gstc.Cli.Tests.Architecture;

public class LayerTests
{
    private const string Page = """
        # A page
        ## Layers
        | Assembly | Folders | May use |
        |---|---|---|
        | Model | `.` | |
        | Verify | `.` | `High` |
        | | `High` | `Low`, `Checking` |
        | | `Low`, `Checking` | |
        """;

    private const string High = """
        class High { public const int Limit = 1; public class Inner; }
        enum Level { One }
        static class Extensions { public static int Twice(this int number) => 2 * number; }
        partial class Shared { public static int Print() => 0; }
        """;

    [Fact]
    public void The_product_keeps_to_the_layers_of_the_architecture_page()
    {
        var layers = new Layers(File.ReadAllText(Repository.PathOf("docs", "architecture.md")));
        var code = new SourceMap(SourceMap.ReadProduct());

        var faults = layers.Faults(code).ToList();

        Assert.Contains(code.Uses, use => use is { From: "Verify/Invariants", To: "Verify/Checking" });
        Assert.True(faults.Count == 0, string.Join('\n', faults.Prepend("The code departs from docs/architecture.md:")));
    }

    [Theory]
    [InlineData("Verify/Added.cs", "class Added { High high; Low low; }")]
    [InlineData("Verify/Low/Added.cs", "class Added { Shared shared; }")]
    [InlineData("Verify/Low/Added.cs", "class Low<T>;")]
    [InlineData("Verify/Low/Added.cs", "class Added { Fractions.Fraction half; }")]
    [InlineData("Verify/Checking/Added.cs", "class Added { List<Plant> plants; }")]
    public void Code_that_keeps_to_the_page_passes(string path, string text) => Assert.Empty(Faults(Page, path, text));

    [Theory]
    [InlineData("High field;")]
    [InlineData("List<High[]> Generic() => null;")]
    [InlineData("class Nested : High;")]
    [InlineData("Func<object> lambda = () => new High.Inner();")]
    [InlineData("int Constant() { return High.Limit; }")]
    [InlineData("int Enumerated() => (int)Level.One;")]
    [InlineData("int Extended() => 1.Twice();")]
    [InlineData("int UpperPart() => Shared.Print();")]
    public void A_use_of_a_higher_folder_fails(string member) =>
        AssertFails("Verify/Low uses Verify/High", Faults(Page, "Verify/Low/Added.cs", $"class Added {{ {member} }}"));

    [Fact]
    public void A_circle_on_the_page_fails() =>
        AssertFails("is part of a circle", Faults(Page.Replace("`Checking` | |", "`Checking` | `.` |"), "Verify/Added.cs", ""));

    [Fact]
    public void A_folder_that_is_not_on_the_page_fails() =>
        AssertFails("Verify/Low/Deeper is not on the page", Faults(Page, "Verify/Low/Deeper/Added.cs", "enum Added;"));

    [Fact]
    public void A_row_without_a_folder_fails() =>
        AssertFails("Verify/Gone is on the page but has no code", Faults(Page + "\n| | `Gone` | |", "Verify/Added.cs", ""));

    [Theory]
    [InlineData("Low", "Verify/Low")]
    [InlineData("Fractions.Fraction", "the package Fractions")]
    public void The_checker_may_use_only_the_model_whatever_the_page_says(string type, string home)
    {
        var lenient = Page.Replace("`Low`, `Checking` | |", "`Low` | |\n| | `Checking` | `Low` |");

        AssertFails("Verify/Checking uses " + home, Faults(lenient, "Verify/Checking/Added.cs", $"class Added {{ {type} field; }}"));
    }

    [Theory]
    [InlineData("namespace Other; class Low;")]
    [InlineData("namespace Other; class Low<T>;")]
    [InlineData("class Added { private record Low; }")]
    public void Two_types_of_one_name_fail(string text) => AssertFails("share a name", Faults(Page, "Verify/Added.cs", text));

    private static void AssertFails(string expected, List<string> faults)
    {
        Assert.NotEmpty(faults);
        Assert.All(faults, fault => Assert.Contains(expected, fault));
    }

    private static List<string> Faults(string page, string path, string text)
    {
        var layers = new Layers(page);
        var files = new Dictionary<string, string>
        {
            ["Model/Plant.cs"] = "class Plant;",
            ["Verify/Top.cs"] = "class Top;",
            ["Verify/High/High.cs"] = High,
            ["Verify/Low/Low.cs"] = "class Low;",
            ["Verify/Low/Shared.cs"] = "partial class Shared;",
            ["Verify/Checking/Checker.cs"] = "class Checker;",
            [path] = text,
        };
        return [.. layers.Faults(new SourceMap(files))];
    }
}
