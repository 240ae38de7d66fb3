namespace Gstc.Model;

internal enum TomlKind
{
    Table,
    List,
    Number,
    Text,

    /// <summary>A truth value, a date or a time.</summary>
    Other,
}

/// <summary>What made a table or a list, which decides what may add to it later.</summary>
internal enum TomlOrigin
{
    /// <summary>It stands after an equals sign, and is complete.</summary>
    Value,

    /// <summary>It lies on the way to a header's table, as <c>a</c> does in <c>[a.b]</c>.</summary>
    Implied,

    Header,
    DottedKey,
}

/// <summary>A value in a TOML file. It knows its key and line, and each way of reading it fails with both.</summary>
internal sealed class TomlNode
{
    private readonly List<TomlNode> children = [];
    private readonly TomlNode? parent;
    private readonly int depth;
    private Dictionary<string, TomlNode>? byName;

    private TomlNode(string? file, TomlNode? parent, string? name, int line, TomlKind kind, string? scalar) =>
        (File, this.parent, depth, Name, Line, Kind, Scalar) = (file, parent, (parent?.depth ?? 0) + 1, name, line, kind, scalar);

    public string? File { get; }

    /// <summary>The key as written; null for the root and for the items of a list.</summary>
    public string? Name { get; }

    public int Line { get; }

    public TomlKind Kind { get; }

    /// <summary>A string's value, or any other single value as written.</summary>
    public string? Scalar { get; }

    public TomlOrigin Origin { get; set; }

    public IReadOnlyList<TomlNode> Children => children;

    /// <summary>The items of a list, or a single value as a list of one.</summary>
    public IReadOnlyList<TomlNode> Items => Kind == TomlKind.List ? children : [this];

    private string? Path => Name is null ? parent?.Path : parent!.PathOf(Name);

    /// <summary>The value of a key that must be there.</summary>
    public TomlNode this[string name] => Find(name) ?? throw new InputException(
        PathOf(name), "it is missing", parent is null ? "Add it to the file." : $"Add {name} to {Path}.", File, Line);

    public static TomlNode Root(string? file) => new(file, null, null, 1, TomlKind.Table, null);

    public TomlNode Add(string? name, int line, TomlKind kind, string? scalar = null)
    {
        var child = depth <= TomlSyntax.MaxDepth ? new TomlNode(File, this, name, line, kind, scalar) : throw TomlSyntax.TooDeep(File, line);
        if (name is not null && !(byName ??= []).TryAdd(Spelling.Fold(name), child))
        {
            throw child.Error($"it was already given on line {Find(name)!.Line}", "Remove one of the two.");
        }

        children.Add(child);
        return child;
    }

    public TomlNode? Find(string name) => byName?.GetValueOrDefault(Spelling.Fold(name));

    /// <summary>The value of a key that goes by several names.</summary>
    public TomlNode? FindAny(params string[] names) => names.Select(Find).OfType<TomlNode>().OrderBy(node => node.Line).ToArray() switch
    {
        [] => null,
        [var only] => only,
        [var first, var second, ..] => throw second.Error($"it cannot stand beside {first.Name} on line {first.Line}", "Remove one of the two."),
    };

    /// <summary>This node, if it is a table with none but the <paramref name="known"/> keys. <paramref name="homeOf"/> says where a misplaced key belongs.</summary>
    public TomlNode Table(string[] known, Func<string, string?>? homeOf = null)
    {
        if (Kind != TomlKind.Table)
        {
            throw Error("it is not a table", $"Give a table with keys such as {Spelling.OneOf(known.Take(3))}.");
        }

        if (children.Find(child => !known.Any(name => Spelling.Same(name, child.Name!))) is not { } unknown)
        {
            return this;
        }

        var hint = Spelling.Nearest(unknown.Name!, known) is { } nearest ? $"The nearest known key is {nearest}." : $"Remove it. A key here is one of {Spelling.OneOf(known)}.";
        throw unknown.Error("the key is unknown here", homeOf?.Invoke(unknown.Name!) ?? hint);
    }

    public string Text() => Scalar ?? throw Error("it is not text", "Write it in quotes.");

    /// <summary>The value that goes with the word written here.</summary>
    public T Choice<T>(params (string Word, T Value)[] choices)
    {
        var index = Array.FindIndex(choices, choice => Scalar is not null && Spelling.Same(choice.Word, Scalar));
        return index >= 0 ? choices[index].Value : throw Error(
            $"{(Scalar is null ? "a list or table" : InputException.Quote(Scalar))} is not one of the choices", $"Write {Spelling.OneOf(choices.Select(choice => $"\"{choice.Word}\""))}.");
    }

    public Exact Number(Quantity quantity, GlucoseUnit unit = GlucoseUnit.MgPerDl) => Read(number => quantity.Read(number, unit));

    public T Read<T>(Func<WrittenNumber, T> convert) => Kind is TomlKind.Number or TomlKind.Text
        ? Locate(() => convert(WrittenNumber.Parse(
            Kind == TomlKind.Number ? TomlSyntax.InDecimal(Scalar!) : DigitGroups.Refuse(Scalar!))))
        : throw Error($"{Scalar ?? "a list or table"} is not a number", "Give one number.");

    /// <summary>Runs a constructor, and gives its complaint the line of the key that it names below this node.</summary>
    public T Locate<T>(Func<T> build)
    {
        try
        {
            return build();
        }
        catch (InputException error) when (error.Line is null)
        {
            var node = (error.Key?.Split('.') ?? []).Aggregate(this, (table, name) => table.Find(name) ?? table);
            throw error.At(node.Path ?? error.Key, File, node.Line);
        }
    }

    public InputException Error(string problem, string remedy) => new(Path, problem, remedy, File, Line);

    private string PathOf(string name) => (Path is { } path ? path + "." : "") + InputException.Shorten(name.Trim());
}
