using Gstc.Model;

namespace Gstc.Verify;

/// <summary>One node of the expression behind a <see cref="Term"/> or a <see cref="Formula"/>.</summary>
internal sealed class SmtNode
{
    /// <summary>Expressions are walked recursively, so their depth is bounded well within a thread's stack.</summary>
    private const int MaxDepth = 500;

    private readonly int depth;

    private SmtNode(string symbol, SmtNode[] arguments, Bounds? range)
    {
        (Symbol, Arguments, Range) = (symbol, arguments, range);
        depth = arguments.Length == 0 ? 0 : 1 + arguments.Max(argument => argument.depth);
        InputException.Unless(depth <= MaxDepth, "condition", $"the expression is nested more than {MaxDepth} deep", "Split it into several conditions.");
    }

    /// <summary>An SMT-LIB operator, a variable's name, or empty for a number.</summary>
    public string Symbol { get; }

    public SmtNode[] Arguments { get; }

    /// <summary>A number's value, or the bounds that every query asserts of a variable.</summary>
    public Bounds? Range { get; }

    public bool IsNumber => Symbol.Length == 0;

    public bool IsVariable => !IsNumber && Arguments.Length == 0;

    public static SmtNode Number(Exact value) => new("", [], value);

    public static SmtNode Variable(string name, Bounds? range) => new(name, [], range);

    public static SmtNode Apply(string symbol, params SmtNode[] arguments) => new(symbol, arguments, null);

    /// <summary>This node and all below it, each once, arguments first.</summary>
    public List<SmtNode> Descendants()
    {
        var (seen, order) = (new HashSet<SmtNode>(), new List<SmtNode>());
        Visit(this);
        return order;

        void Visit(SmtNode node)
        {
            if (seen.Add(node))
            {
                Array.ForEach(node.Arguments, Visit);
                order.Add(node);
            }
        }
    }

    /// <summary>An interval that holds this node's value whenever the variables keep their bounds, or null if none is known.</summary>
    public Bounds? Enclosure()
    {
        var known = new Dictionary<SmtNode, Bounds?>();
        foreach (var node in Descendants())
        {
            known[node] = (node.Symbol, node.Arguments.Select(argument => known[argument]).ToArray()) switch
            {
                (_, []) => node.Range,
                ("-", [{ } a]) => new Bounds(-a.High, -a.Low),
                ("+", [{ } a, { } b]) => new Bounds(a.Low + b.Low, a.High + b.High),
                ("-", [{ } a, { } b]) => new Bounds(a.Low - b.High, a.High - b.Low),
                ("*", [{ } a, { } b]) => Hull(a.Low * b.Low, a.Low * b.High, a.High * b.Low, a.High * b.High),
                ("/", [{ } a, { } b]) when !b.Contains(0) => Hull(a.Low / b.Low, a.Low / b.High, a.High / b.Low, a.High / b.High),
                _ => null,
            };
        }

        return known[this];

        static Bounds Hull(params Exact[] values) => new(values.Min(), values.Max());
    }
}
