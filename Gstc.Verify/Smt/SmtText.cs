using System.Globalization;
using System.Text;
using Gstc.Model;

namespace Gstc.Verify;

/// <summary>A whole SMT-LIB problem and the file name, without an extension, under which it is saved.</summary>
internal sealed record Script(string Name, string Text);

/// <summary>Writes expressions as standard SMT-LIB. The same expressions always give the same bytes.</summary>
internal sealed class SmtText
{
    /// <summary>A repeated subexpression longer than this gets a name, so text grows with the expression's nodes and not its paths.</summary>
    private const int LongestRepeated = 40;

    private readonly Dictionary<SmtNode, Form> formOfNode = [];
    private readonly Dictionary<string, Form> formOfKey = [];
    private readonly StringBuilder declarations = new();
    private readonly List<(string Name, string Sort, string Text)> definitions = [];
    private int unnamed;

    public static Script Script(
        string name,
        IEnumerable<string> comments,
        IEnumerable<Formula> assertions,
        IEnumerable<Term> variables,
        IEnumerable<Alias> aliases,
        IEnumerable<Alias> opaque)
    {
        var writer = new SmtText();
        var roots = assertions.Select(assertion => writer.Use(assertion.Node)).ToList();
        foreach (var alias in opaque)
        {
            writer.Name(alias, isOpaque: true);
        }

        foreach (var alias in aliases)
        {
            writer.Name(alias, isOpaque: false);
        }

        foreach (var variable in variables)
        {
            writer.Write(writer.Use(variable.Node));
        }

        var asserted = roots.ConvertAll(root => $"(assert {writer.Write(root)})\n");
        return new(name, string.Concat(
        [
            .. comments.SelectMany(Comment),
            "(set-logic QF_NRA)\n",
            writer.declarations.ToString(),
            .. writer.definitions.Select(definition => $"(define-fun {definition.Name} () {definition.Sort} {definition.Text})\n"),
            .. asserted,
            "(check-sat)\n",
        ]));
    }

    public static string Expression(SmtNode node)
    {
        var writer = new SmtText();
        var body = writer.Write(writer.Use(node));
        return string.Concat(writer.definitions.Select(definition => $"(let (({definition.Name} {definition.Text})) ")) + body + new string(')', writer.definitions.Count);
    }

    private static string Number(Exact value) => value < 0 ? $"(- {Number(-value)})" : value.ToString().Split('/') switch
    {
        [var numerator, var denominator] => $"(/ {numerator}.0 {denominator}.0)",
        var parts => parts[0].Contains('.', StringComparison.Ordinal) ? parts[0] : parts[0] + ".0",
    };

    /// <summary>Only printable ASCII is kept, so no text can end a comment and start a command.</summary>
    private static IEnumerable<string> Comment(string text)
    {
        var line = new StringBuilder(";");
        foreach (var word in text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
        {
            if (line.Length > 1 && line.Length + word.Length >= 110)
            {
                yield return line + "\n";
                line.Length = 1;
            }

            line.Append(' ').AppendJoin("", word.Select(character => character is > ' ' and <= '~' ? character : '?'));
        }

        yield return line + "\n";
    }

    private Form Use(SmtNode node)
    {
        var form = Intern(node);
        form.Use();
        return form;
    }

    private Form Intern(SmtNode node)
    {
        if (formOfNode.TryGetValue(node, out var form))
        {
            return form;
        }

        var arguments = Array.ConvertAll(node.Arguments, Intern);
        var key = node is { IsNumber: true, Range: { } value } ? Number(value.Low) : string.Join(' ', [node.Symbol, .. arguments.Select(argument => argument.Id)]);
        if (!formOfKey.TryGetValue(key, out form))
        {
            formOfKey[key] = form = new(formOfKey.Count.ToString(CultureInfo.InvariantCulture), node, arguments);
        }

        return formOfNode[node] = form.Node.Range == node.Range
            ? form
            : throw new InputException("condition", $"{node.Symbol} is used with two different intervals", "Use only the parameters that this call hands to the condition.");
    }

    private void Name(Alias alias, bool isOpaque)
    {
        // A bounded variable keeps its own name, or the bounds that other terms rely on would be lost.
        if (Intern(alias.Term.Node) is { Name: null, Arguments.Length: > 0 } form)
        {
            (form.Name, form.IsOpaque) = (alias.Name, isOpaque);
        }
    }

    private string Write(Form form) => form.Text ??= form.Node switch
    {
        { IsNumber: true, Range: { } value } => Number(value.Low),
        { IsVariable: true } variable => Declare(variable.Symbol, variable.Range),
        _ when form is { IsOpaque: true, Name: { } name } => Declare(name, null),
        _ => Define(form, $"({form.Node.Symbol} {string.Join(' ', form.Arguments.Select(Write))})"),
    };

    private string Declare(string name, Bounds? range)
    {
        declarations.Append(range switch
        {
            null => $"(declare-const {name} Real)\n",
            { IsPoint: true } point => $"(define-fun {name} () Real {Number(point.Low)})\n",
            { } bounds => $"(declare-const {name} Real) (assert (<= {Number(bounds.Low)} {name} {Number(bounds.High)}))\n",
        });
        return name;
    }

    private string Define(Form form, string text)
    {
        if (form.Name is null && (form.Uses < 2 || text.Length <= LongestRepeated))
        {
            return text;
        }

        var name = form.Name ?? string.Create(CultureInfo.InvariantCulture, $"t{++unnamed}");
        definitions.Add((name, form.Node.Symbol is "+" or "-" or "*" or "/" or "ite" ? "Real" : "Bool", text));
        return name;
    }

    /// <summary>What all nodes with the same structure share.</summary>
    private sealed class Form(string id, SmtNode node, Form[] arguments)
    {
        public string Id => id;

        public SmtNode Node => node;

        public Form[] Arguments => arguments;

        public int Uses { get; private set; }

        public string? Name { get; set; }

        public bool IsOpaque { get; set; }

        public string? Text { get; set; }

        public void Use()
        {
            if (++Uses == 1)
            {
                Array.ForEach(arguments, argument => argument.Use());
            }
        }
    }
}
