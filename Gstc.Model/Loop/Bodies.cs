namespace Gstc.Model;

/// <summary>Code that is written for one patient at a time, in any body.</summary>
internal interface IBodyWork<out TResult>
{
    /// <summary>Nobody is seated in the <paramref name="vacant"/> body yet.</summary>
    TResult Run<TBody>(TBody vacant)
        where TBody : struct, IPatientBody<Real>;
}

/// <summary>Code that is written for any body in lanes of any width.</summary>
internal interface IBodyLaneWork<out TResult>
{
    /// <inheritdoc cref="IBodyWork{TResult}.Run"/>
    TResult Run<T, TBody>(TBody vacant)
        where T : struct, ILanes<T>
        where TBody : struct, IPatientBody<T>;
}

/// <summary>The one place that picks the body of a study's sampled loop. Each body gets its own compiled code, so none pays for another's states.</summary>
internal static class Bodies
{
    /// <summary>A patient who <paramref name="lags"/> gets the body for it, though the study has no lag.</summary>
    public static TResult Run<TResult>(Study study, IBodyWork<TResult> work, bool lags = false) =>
        study.Population.Padova is { } patient ? work.Run(new PadovaBody<Real>([patient]))
        : study.HasLags || lags ? work.Run(Lagged<Real>(study))
        : work.Run(default(BergmanBody<Real>));

    /// <summary>The worlds that run in lanes absorb meals themselves, so this is for the Bergman model alone.</summary>
    public static TResult Run<TResult>(Study study, IBodyLaneWork<TResult> work, int lanes) =>
        study.Population.Padova is null
            ? LaneWidth.Run(new InLanes<TResult>(study, work), lanes)
            : throw new System.Diagnostics.UnreachableException("A UVA/Padova study was run on its estimator's model.");

    private static LaggedBody<T> Lagged<T>(Study study)
        where T : struct, ILanes<T> => new(study.Device.SensorLag.ToDouble());

    private sealed class InLanes<TResult>(Study study, IBodyLaneWork<TResult> work) : ILaneWork<TResult>
    {
        public TResult Run<T>()
            where T : struct, ILanes<T> => study.HasLags ? work.Run<T, LaggedBody<T>>(Lagged<T>(study)) : work.Run<T, BergmanBody<T>>(default);
    }
}
