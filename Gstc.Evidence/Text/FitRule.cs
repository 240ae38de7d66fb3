namespace Gstc.Evidence;

/// <summary>How well a model must predict held-out days, for a fit to give a study and a report to say so.</summary>
internal static class FitRule
{
    /// <summary>Erring by less than this share of a constant's error explains a third of the variance.</summary>
    public const double MostOfConstant = 0.8;

    /// <summary>Beyond this error, no spread would make the fit a description of the patient.</summary>
    public const double MostError = 0.25;
}
