using Gstc.Model;

namespace Gstc.Evidence;

// Users reach the writers through the results, which lie below them.
public sealed partial class Certification
{
    /// <summary>The text of <c>result.json</c>.</summary>
    public string ToJson() => ResultJson.Of(this);
}

public sealed partial class CohortCertification
{
    /// <summary>The text of <c>result.json</c>.</summary>
    public string ToJson() => ResultJson.Of(this);

    /// <summary>JUnit XML with a test case for each patient. An unknown patient is a failure.</summary>
    public string ToJUnit() => new GateResult([new(Cohort.Study.Name) { Result = this }]).ToJUnit();

    /// <summary>Writes the evidence as a bundle that <see cref="Bundle.Check"/> verifies, in the way of <see cref="Bundle.Write"/>.</summary>
    /// <exception cref="InputException">The directory cannot be written, or holds a file of somebody else's that would be replaced.</exception>
    /// <exception cref="IOException">The disk is full or failed. What was there is unchanged.</exception>
    public void WriteBundle(string directory, CancellationToken cancellation = default) => Bundle.Save(this, directory, null, cancellation);
}
