using Gstc.Evidence;

namespace Gstc.Cli.Tests;

public sealed class ParagraphTests
{
    private const string Story = "The patient has S_G = 0.0252 (lowest) and G_b = 105 mg/dL. A 50 g meal raises glucose by 3.066 mg/dL/min until minute 82, at 8.64 U/h.";

    [Fact]
    public void Later_lines_hang_under_the_lead() => Assert.Equal(
        ["  - one two three four five six seven", "    eight nine"], new Paragraph("  - ", "one two three four five six seven eight nine").Wrap(40));

    [Fact]
    public void At_any_width_every_word_survives_and_a_number_keeps_its_unit()
    {
        foreach (var width in Enumerable.Range(24, 120))
        {
            var lines = new Paragraph("  Counterexample  ", Story).Wrap(width).ToList();
            Assert.All(lines, line => Assert.InRange(line.Length, 1, width));
            Assert.Equal("Counterexample " + Story, string.Join(' ', lines.Select(line => line.Trim())).Replace("  ", " "));
            Assert.All(["S_G = 0.0252", "105 mg/dL", "50 g", "3.066 mg/dL/min", "minute 82", "8.64 U/h"], phrase => Assert.Contains(lines, line => line.Contains(phrase)));
        }
    }

    [Fact]
    public void A_lead_that_leaves_no_room_has_a_line_of_its_own() => Assert.Equal(
        ["  Published conditions", "    none of the five holds here"], new Paragraph("  Published conditions  ", "none of the five holds here").Wrap(40));

    [Fact]
    public void Control_characters_are_made_harmless() => Assert.Equal("a b c [31md", Paragraph.Join([new("a\r", "b\nc\e[31md")]));

    [Fact]
    public void Wide_characters_count_twice() => Assert.Equal(["患者患者 患者患者", "患者患者"], new Paragraph("", "患者患者 患者患者 患者患者").Wrap(20));

    [Fact]
    public void A_command_or_a_path_stays_on_one_line()
    {
        Assert.Equal(["  - To verify it:", "    gstc check evidence/adults --json"], new Paragraph("  - ", "To verify it: gstc check evidence/adults --json").Wrap(40));
        Assert.Equal(["Wrote", " " + new string('p', 39)], new Paragraph("Wrote ", new string('p', 39)).Wrap(40));
    }

    [SkippableFact]
    public void A_command_wider_than_the_terminal_can_still_be_pasted()
    {
        Skip.If(OperatingSystem.IsWindows());
        Paragraph advice = $"Run: gstc replay {Shell.Quote("my studies/it's here.json")} --study tuned.toml";
        Assert.Equal(["Run:", @"gstc replay \", """'my studies/it'"'"'s here.json' \""", "--study tuned.toml"], advice.Wrap(36));
    }
}
