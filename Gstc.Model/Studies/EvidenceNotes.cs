namespace Gstc.Model;

/// <summary>The free text of a study's <c>[evidence]</c> table. It goes into the report and never into a verdict.</summary>
public sealed record EvidenceNotes
{
    /// <summary>The device under study.</summary>
    public string? Device { get; init; }

    /// <summary>The question of interest.</summary>
    public string? Question { get; init; }

    /// <summary>The context of use.</summary>
    public string? ContextOfUse { get; init; }

    /// <summary>The model risk.</summary>
    public string? ModelRisk { get; init; }

    /// <summary>Who wrote the study.</summary>
    public string? Author { get; init; }

    /// <summary>Hazards, each traced to claims.</summary>
    public IReadOnlyList<Hazard> Hazards { get; init; } = [];

    /// <summary>How well the model met the log that the study was fitted to, if it was.</summary>
    internal FitRecord? Fit { get; init; }

    /// <summary>Where the strength of insulin came from, if the study was made from a log's doses.</summary>
    internal InsulinRecord? Insulin { get; init; }

    /// <summary>A copy that shares no list with the caller.</summary>
    internal EvidenceNotes Checked()
    {
        InputException.Unless(
            Hazards?.All(hazard => hazard is { Id: not null, Description: not null, Claims: { } claims } && claims.All(Enum.IsDefined)) == true,
            "evidence.hazards",
            "a hazard is incomplete",
            "Give each an id, a description and a list of claims.");
        return this with { Hazards = [.. Hazards!.Select(hazard => hazard with { Claims = [.. hazard.Claims] })] };
    }
}

/// <summary>A hazard and the claims that address it.</summary>
/// <param name="Id">The name it has in the risk file.</param>
/// <param name="Description">What can go wrong.</param>
/// <param name="Claims">The claims that address it.</param>
public sealed record Hazard(string Id, string Description, IReadOnlyList<Claim> Claims);
