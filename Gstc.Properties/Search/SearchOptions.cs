using Gstc.Model;

namespace Gstc.Properties;

/// <summary>How hard the worst-case search tries.</summary>
public enum SearchEffort
{
    /// <summary>The default.</summary>
    Standard,

    /// <summary>For loops that search many studies: a fraction of the standard work.</summary>
    Quick,

    /// <summary>The standard search, and another with longer runs, finer cells and more corners.</summary>
    Thorough,
}

/// <summary>Settings of the worst-case search.</summary>
public sealed record SearchOptions
{
    /// <summary>How hard to try.</summary>
    public SearchEffort Effort { get; init; }

    /// <summary>The claims to give counterexamples for. Null is all of them; with none, the search only measures the glucose range.</summary>
    public IReadOnlyCollection<Claim>? Claims { get; init; }

    /// <summary>Whether to simplify counterexamples.</summary>
    public bool Shrink { get; init; } = true;

    /// <summary>
    /// The most threads to use. Null is every core for a study's own controller or a program, and one for any other.
    /// The result is the same.
    /// </summary>
    public int? Threads { get; init; }

    internal bool Wants(Claim claim) => Claims?.Contains(claim) ?? true;
}
