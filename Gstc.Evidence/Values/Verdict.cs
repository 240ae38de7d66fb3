namespace Gstc.Evidence;

/// <summary>What is known of a claim, or of all the claims that a study requires.</summary>
public enum Verdict
{
    /// <summary>Neither proved nor refuted.</summary>
    Unknown,

    /// <summary>Proved for this loop, for every patient of the population and for all time.</summary>
    Certified,

    /// <summary>Broken by a trajectory inside the study's assumptions, which a replay at a finer step confirmed.</summary>
    Refuted,
}

/// <summary>What decided a claim.</summary>
public enum Method
{
    /// <summary>Nothing did.</summary>
    None,

    /// <summary>An invariant of the sampled loop, which the checker accepted.</summary>
    Invariant,

    /// <summary>The boundary conditions of the continuous loop, which Z3 proved.</summary>
    BoundaryConditions,

    /// <summary>Z3 proved that the law's last stage stays within the pump's limits, whatever goes into it.</summary>
    Saturation,

    /// <summary>A trajectory that breaks it.</summary>
    Counterexample,

    /// <summary>The guard's conditions, which Z3 proved. They hold for any controller and any eating.</summary>
    Guard,
}
