using Gstc.Model;

namespace Gstc.Evidence;

/// <summary>An assertion for xunit or any other test framework that takes an exception for a failure.</summary>
public static class StudyAssert
{
    /// <summary>Passes only if <paramref name="study"/> is certified.</summary>
    /// <exception cref="NotCertifiedException">It is refuted or unknown. The message has the shrunk counterexample, or what stood in the way, and the seed.</exception>
    public static void Certified(Study study, CertifyOptions? options = null)
    {
        var certification = Certifier.Certify(study, options);
        if (certification.Verdict != Verdict.Certified)
        {
            throw new NotCertifiedException(certification);
        }
    }
}

/// <summary>A study that was asserted to be certified is not.</summary>
public sealed class NotCertifiedException : Exception
{
    internal NotCertifiedException(Certification certification)
        : base(certification.ToString()) => Certification = certification;

    /// <summary>The whole result.</summary>
    public Certification Certification { get; }
}
