namespace Gstc.Model;

/// <summary>
/// The statements of one generated function. They do each operation of a <see cref="Code"/> on the same operands, so
/// no sum or product is ever regrouped.
/// </summary>
/// <param name="shared">Functions of one argument, which are called wherever their whole formula appears.</param>
internal sealed class CBody(IReadOnlyList<CBody.Shared> shared)
{
    private const int Sum = 1, Product = 2, Negation = 3, Atom = 4;

    private readonly Dictionary<string, string> holders = [];
    private readonly List<string> statements = [];

    public IReadOnlyList<string> Statements => statements;

    public void Return(Code value) => statements.Add($"return {Formula(value).Text};");

    /// <summary>The <paramref name="target"/> must be none of the function's inputs.</summary>
    public void Assign(string target, Code value)
    {
        var text = Operand(value, Sum);
        statements.Add($"{target} = {text};");
        if (value is { Name: null, Operands.Count: > 0 })
        {
            holders.TryAdd(text, target);
        }
    }

    private static bool Matches(Code pattern, Code value, Code hole, ref Code? argument)
    {
        if (pattern == hole)
        {
            return (argument ??= value) == value;
        }

        var isSame = (pattern.Operation, pattern.Value, pattern.Operands.Count)
            == (value.Operation, value.Value, value.Operands.Count);
        for (var k = 0; isSame && k < pattern.Operands.Count; k++)
        {
            isSame = Matches(pattern.Operands[k], value.Operands[k], hole, ref argument);
        }

        return isSame;
    }

    /// <summary>In brackets unless it binds at least so <paramref name="tightly"/>.</summary>
    private string Operand(Code value, int tightly)
    {
        if (value is { Name: { } constant, Value: not null })
        {
            return constant;
        }

        var (text, binding) = Formula(value);
        if (value is { Name: { } name, Operands.Count: > 0 } && !holders.ContainsKey(text))
        {
            var isTaken = holders.ContainsValue(name);
            holders.Add(text, isTaken ? $"{name}_{holders.Count}" : name);
            statements.Add($"const double {holders[text]} = {text};");
        }

        return holders.GetValueOrDefault(text) ?? (binding >= tightly ? text : $"({text})");
    }

    private (string Text, int Binding) Formula(Code value)
    {
        foreach (var function in shared)
        {
            Code? argument = null;
            if (Matches(function.Formula, value, function.Argument, ref argument))
            {
                return ($"{function.Name}({Operand(argument!, Sum)})", Atom);
            }
        }

        return (value.Operation, value.Operands) switch
        {
            _ when value is { Name: { } constant, Value: not null } => (constant, Atom),
            ("", []) => (CText.Number(value.Value!.Value), double.IsNegative(value.Value.Value) ? Negation : Atom),
            (var variable, []) => (variable, Atom),
            ("-", [var only]) => ("-" + Operand(only, Atom), Negation),
            ("+" or "-", [var left, var right]) => (Infix(left, right, Sum), Sum),
            ("*" or "/", [var left, var right]) => (Infix(left, right, Product), Product),
            var (function, all) => ($"{function}({string.Join(", ", all.Select(each => Operand(each, Sum)))})", Atom),
        };

        string Infix(Code left, Code right, int binding) =>
            $"{Operand(left, binding)} {value.Operation} {Operand(right, binding + 1)}";
    }

    public sealed record Shared(string Name, Code Argument, Code Formula);
}
