namespace Gstc.Evidence;

/// <summary>Whom a verdict is about.</summary>
public enum BundleScope
{
    /// <summary>Every patient of the study's population.</summary>
    Population,

    /// <summary>The patients listed in a cohort, and nobody else in the study's population.</summary>
    Cohort,
}
