using System.Reflection;
using System.Text.RegularExpressions;

namespace Gstc.Model;

/// <summary>Collects the constants and functions of a C file, and leaves out those that nothing uses.</summary>
internal sealed class CFile
{
    private readonly List<(string Group, string Name, string Text)> constants = [];
    private readonly List<(string? Name, string Text)> parts = [];
    private readonly List<CBody.Shared> shared = [];
    private string group = "";

    /// <summary>
    /// Each number in a struct, with the path of its field as a name. So the C calls everything what the C# does.
    /// </summary>
    public static IEnumerable<(string Name, Code Value)> FieldsOf(object numbers) =>
        from field in numbers.GetType().GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
        orderby field.MetadataToken
        let name = CText.Identifier(field.Name.TrimStart('<').Split('>')[0])
        from each in field.GetValue(numbers) switch
        {
            Code value => [(name, value)],
            ValueType inner when field.FieldType.GenericTypeArguments is [var type] && type == typeof(Code) =>
                FieldsOf(inner).Select(part => ($"{name}_{part.Name}", part.Value)),
            _ => [],
        }
        select each;

    /// <summary>The constants that follow stand under this <paramref name="comment"/>.</summary>
    public void Group(string comment) => group = CText.Comment(comment);

    public Code Constant(string name, double value)
    {
        Declare(name, $"static const double {name} = {CText.Number(value)};");
        return ((Code)value).Named(name);
    }

    public void Count(string name, int value) => Declare(name, FormattableString.Invariant($"#define {name} {value}"));

    public void Table(string name, IEnumerable<double> values) =>
        Declare(name, $"static const double {name}[] = {{ {string.Join(", ", values.Select(CText.Number))} }};");

    /// <summary>Makes a constant of each of the <paramref name="numbers"/>, and gives them back.</summary>
    public T Constants<T>(string prefix, T numbers)
        where T : notnull
    {
        foreach (var (name, value) in FieldsOf(numbers))
        {
            value.Name = Constant(prefix + name.ToUpperInvariant(), value.Value!.Value).Name;
        }

        return numbers;
    }

    /// <summary>Text that is always written.</summary>
    public void Add(string text) => parts.Add((null, text));

    /// <summary>The text of a function, which is written if a later part calls it.</summary>
    public void Add(string name, string text) => parts.Add((name, text));

    /// <summary>A function of doubles, generated from a method whose parameters are all <see cref="Code"/>.</summary>
    public void Function(string comment, Delegate formula, string? name = null)
    {
        string[] names = [.. formula.Method.GetParameters().Select(parameter => CText.Identifier(parameter.Name!))];
        Code[] arguments = [.. names.Select(Code.Variable)];
        var result = (Code)formula.DynamicInvoke([.. arguments])!;
        name ??= CText.Identifier(formula.Method.Name);
        Function(comment, name, [.. names.Select(each => "double " + each)], result);
        if (arguments is [var only])
        {
            shared.Add(new(name, only, result));
        }
    }

    public void Function(string comment, string name, string[] parameters, Code result) =>
        Generate(comment, "double", name, parameters, body => body.Return(result));

    public void Procedure(string comment, string name, string[] parameters, IEnumerable<(string, Code)> results) =>
        Generate(comment, "void", name, parameters, body =>
            results.ToList().ForEach(result => body.Assign(result.Item1, result.Item2)));

    public override string ToString()
    {
        var (kept, code) = (new Stack<string>(), "");
        foreach (var (name, text) in Enumerable.Reverse(parts))
        {
            if (name is null || Mentions(code, name + @"\("))
            {
                kept.Push(text);
                code += CText.WithoutComments(text);
            }
        }

        var groups =
            from constant in constants
            where Mentions(code, constant.Name + @"\b")
            group constant.Text by constant.Group into lines
            select string.Join('\n', lines.Prepend(lines.Key));
        return string.Join("\n\n", groups.Concat(kept));
    }

    private static bool Mentions(string code, string pattern) => Regex.IsMatch(code, @"(?<![\w.]|->)" + pattern);

    private void Declare(string name, string text) => constants.Add((group, name, CText.Statement(text)));

    private void Generate(string comment, string type, string name, string[] parameters, Action<CBody> write)
    {
        var body = new CBody(shared);
        write(body);
        var unused =
            from parameter in parameters
            let variable = parameter.Split(' ', '*')[^1].TrimEnd('[', ']')
            where !body.Statements.Any(statement => Mentions(statement, variable + @"\b"))
            select $"(void){variable};";
        Add(name, string.Join('\n', [
            CText.Comment($"Generated. {comment}"),
            CText.Statement($"static inline {type} {name}({string.Join(", ", parameters)})"),
            "{",
            .. unused.Concat(body.Statements).Select(statement => CText.Statement("    " + statement)),
            "}"]));
    }
}
