using System.Text.Json;
using Gstc.Model;
using static System.FormattableString;

namespace Gstc.Evidence;

/// <summary>
/// One place in two JSON documents: what is stored there, and what was rebuilt. Either is undefined where its document
/// has no such field. It knows no field by name, so it covers whatever a writer writes.
/// </summary>
internal sealed record FieldPair(JsonElement Stored, JsonElement Rebuilt)
{
    /// <summary>Such as <c>claims[pump].verdict</c>.</summary>
    public string Path { get; private init; } = "";

    /// <summary>The path without its indices, such as <c>claims.verdict</c>.</summary>
    public string Name { get; private init; } = "";

    public FieldPair? Parent { get; private init; }

    public bool IsAdded => Rebuilt.ValueKind == JsonValueKind.Undefined;

    public bool IsMissing => Stored.ValueKind == JsonValueKind.Undefined;

    public bool IsSame => Stored.ValueKind == Rebuilt.ValueKind && Stored.ValueKind switch
    {
        JsonValueKind.Object or JsonValueKind.Array => Parts?.All(part => part.IsSame) == true,
        JsonValueKind.Number => Stored.GetDouble() == Rebuilt.GetDouble(),
        JsonValueKind.String => Stored.ValueEquals(Rebuilt.GetString()),
        _ => true,
    };

    /// <summary>The fields of two objects, or the items of two lists of one length; else null.</summary>
    private IEnumerable<FieldPair>? Parts => (Stored.ValueKind, Rebuilt.ValueKind) switch
    {
        (JsonValueKind.Object, JsonValueKind.Object) => Fields(),
        (JsonValueKind.Array, JsonValueKind.Array) when Stored.GetArrayLength() == Rebuilt.GetArrayLength() =>
            Stored.EnumerateArray().Zip(Rebuilt.EnumerateArray()).Select(Item),
        _ => null,
    };

    /// <summary>The innermost places that differ, outside any that <paramref name="passes"/>.</summary>
    public IEnumerable<FieldPair> Differences(Func<FieldPair, bool> passes) =>
        IsSame || passes(this) ? [] : Parts?.SelectMany(part => part.Differences(passes)) ?? [this];

    private IEnumerable<FieldPair> Fields()
    {
        var stored = Stored.EnumerateObject().ToDictionary(field => field.Name, field => field.Value);
        var rebuilt = Rebuilt.EnumerateObject().ToDictionary(field => field.Name, field => field.Value);
        foreach (var key in rebuilt.Keys.Union(stored.Keys))
        {
            // In quotes, a key with a dot in it cannot pass for another field's path.
            var step = (Parent is null ? "" : ".") + (IsPlain(key) ? key : InputException.Quote(key));
            yield return new(stored.GetValueOrDefault(key), rebuilt.GetValueOrDefault(key))
            {
                Path = Path + step,
                Name = Name + step,
                Parent = this,
            };
        }

        static bool IsPlain(string key) =>
            key.Length is > 0 and < 40 && key.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_');
    }

    private FieldPair Item((JsonElement Stored, JsonElement Rebuilt) pair, int index)
    {
        var label = RecordedResult.OrNull(pair.Rebuilt, "id")?.ToString() ?? Invariant($"{index}");
        return new(pair.Stored, pair.Rebuilt)
        {
            Path = $"{Path}[{InputException.Shorten(label)}]",
            Name = Name,
            Parent = this,
        };
    }
}
