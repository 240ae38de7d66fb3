using Gstc.Model;

namespace Gstc.Trials;

/// <summary>How <see cref="BaselineTuning.Fit"/> tunes the baselines.</summary>
public sealed record FitOptions
{
    /// <summary>The meals; null is <see cref="Paper.ThreeDayProtocol"/>.</summary>
    public Protocol? Protocol { get; init; }

    /// <summary>Told the fraction done.</summary>
    public IProgress<double>? Progress { get; init; }
}
