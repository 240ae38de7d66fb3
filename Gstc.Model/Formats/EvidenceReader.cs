namespace Gstc.Model;

/// <summary>Reads a study's <c>[evidence]</c> table, under any of the names and shapes that come naturally.</summary>
internal static class EvidenceReader
{
    private static readonly string[] Question = ["question", "question_of_interest"];
    private static readonly string[] Context = ["context_of_use", "context"];
    private static readonly string[] Risk = ["model_risk", "risk"];
    private static readonly string[] Author = ["author", "authors"];
    private static readonly string[] Hazards = ["hazards", "hazard"];
    private static readonly string[] Description = ["description", "hazard", "text", "name"];
    private static readonly string[] Claims = ["claims", "claim"];

    public static EvidenceNotes Read(TomlNode table)
    {
        table.Table(
            ["device", .. Question, .. Context, .. Risk, .. Author, .. Hazards, "fit", "insulin"], StudyWords.HomeOf);
        var hazards = table.FindAny(Hazards);
        return new()
        {
            Device = Prose(table.Find("device"), "\n"),
            Question = Prose(table.FindAny(Question), "\n"),
            ContextOfUse = Prose(table.FindAny(Context), "\n"),
            ModelRisk = Prose(table.FindAny(Risk), "\n"),
            Author = Prose(table.FindAny(Author), ", "),
            Hazards = [.. (hazards is { Kind: TomlKind.Table } && !IsOneHazard(hazards) ? hazards.Children : hazards?.Items ?? []).Select(ReadHazard)],
            Fit = table.Find("fit") is { } fit ? FitTable.Read(fit) : null,
            Insulin = table.Find("insulin") is { } insulin ? InsulinTable.Read(insulin) : null,
        };
    }

    private static string? Prose(TomlNode? node, string separator) => node is null ? null : string.Join(separator, node.Items.Select(item => item.Text()));

    /// <summary>A table of hazards has their names for keys.</summary>
    private static bool IsOneHazard(TomlNode table) => table.FindAny(Description) is not null || table.FindAny(Claims) is not null;

    private static Hazard ReadHazard(TomlNode node, int index)
    {
        var name = node.Name is { } key && !Hazards.Any(own => Spelling.Same(own, key)) ? key : null;
        var number = $"H{index + 1}";
        if (node.Kind == TomlKind.Table)
        {
            node.Table(["id", .. Description, .. Claims]);
            return new(node.Find("id")?.Text() ?? name ?? number, node.FindAny(Description)?.Text() ?? name ?? node["description"].Text(), ReadClaims(node.FindAny(Claims)));
        }

        // "Hypoglycaemia" = "glucose" traces a hazard to a claim; H1 = "Hypoglycaemia" describes one.
        var namesClaims = node.Kind == TomlKind.List || StudyWords.Claims.Any(claim => Spelling.Same(claim.Word, node.Text()));
        return name is not null && namesClaims ? new(number, name, ReadClaims(node)) : new(name ?? number, node.Text(), []);
    }

    private static Claim[] ReadClaims(TomlNode? node) => [.. node?.Items.Select(claim => claim.Choice(StudyWords.Claims)) ?? []];
}
