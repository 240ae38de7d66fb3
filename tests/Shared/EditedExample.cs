namespace Gstc.Tests;

/// <summary>The example studies, as they are or with edits.</summary>
internal static class EditedExample
{
    /// <summary>The text of an example with each edit made. An edit that matches nothing fails the test.</summary>
    public static string Text(string name, params (string Old, string New)[] edits) =>
        edits.Aggregate(File.ReadAllText(Repository.ExamplePath(name)), (text, edit) =>
        {
            Assert.Contains(edit.Old, text);
            return text.Replace(edit.Old, edit.New);
        });

    public static Study Load(string name, params (string Old, string New)[] edits) => Study.Parse(Text(name, edits));
}
