namespace Gstc.Model;

public sealed partial class Protocol
{
    /// <summary>Reads a protocol file.</summary>
    /// <exception cref="InputException">The file cannot be read or is not a valid protocol.</exception>
    public static Protocol Load(string path) => Parse(TextFile.Read(path, TomlSyntax.MaxBytes), path);

    /// <summary>Reads the text of a protocol file. Errors name <paramref name="fileName"/>.</summary>
    /// <exception cref="InputException">The text is not a valid protocol.</exception>
    public static Protocol Parse(string text, string? fileName = null)
    {
        var root = TomlTree.Parse(text, fileName, "protocol");
        if (root.Find("population") is not null)
        {
            throw root.Error("this is a study, not a protocol", "Name a file with a duration and a list of meals here.");
        }

        var duration = ReadMinutes(root.Table(["format", "name", "duration", "meals"])["duration"]);
        var name = root.Find("name")?.Text();
        return root.Locate(() => new Protocol(duration, root.Find("meals")?.Items.Select(meal => ReadMeal(meal, duration)) ?? []) { Name = name });
    }

    private static double ReadMinutes(TomlNode node)
    {
        var onClock = node.Locate(() => ClockTime.Minutes(node.Scalar ?? "") is { } minutes ? Quantity.Minute.Check(minutes, null) : default(Exact?));
        return (onClock ?? node.Number(Quantity.Minute)).ToDouble();
    }

    private static Meal ReadMeal(TomlNode node, double duration)
    {
        node.Table(["at", "carbs"]);
        return node.Locate(() => Checked(new(ReadMinutes(node["at"]), node["carbs"].Number(Quantity.Carbs).ToDouble()), duration));
    }
}
