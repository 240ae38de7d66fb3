namespace Gstc.Model;

/// <summary>Where the controller's X̂ and Î come from.</summary>
public abstract record Estimator
{
    private protected Estimator()
    {
    }
}

/// <summary>The theorem's hypothesis: in continuous time, any estimates whose errors and error rates are bounded.</summary>
public sealed record BoundedEstimator : Estimator
{
    /// <summary>Checks and keeps the bounds.</summary>
    public BoundedEstimator(Exact errorX, Exact errorI)
    {
        ErrorX = Quantity.ActionError.Check(errorX, "estimator.error_x");
        ErrorI = Quantity.InsulinError.Check(errorI, "estimator.error_i");
    }

    /// <summary>Δ_X, the bound on |X − X̂|, 1/min.</summary>
    public Exact ErrorX { get; }

    /// <summary>Δ_I, the bound on |I − Î|, mU/L.</summary>
    public Exact ErrorI { get; }

    /// <summary>Δ̇_X = P̄3·Δ_I + P̄2·Δ_X.</summary>
    internal Exact ErrorRateX(Population population) => (population.P3.High * ErrorI) + (population.P2.High * ErrorX);

    /// <summary>Δ̇_I = n̄·Δ_I.</summary>
    internal Exact ErrorRateI(Population population) => population.N.High * ErrorI;
}

/// <summary>A sampled device that solves its model's X and I equations exactly for the rate it commanded.</summary>
/// <param name="Model">Where its model differs from the population's nominal patient.</param>
public sealed record ObserverEstimator(EstimatorModel? Model = null) : Estimator;

/// <summary>The paper's extended Kalman filter.</summary>
public sealed record EkfEstimator : Estimator
{
    /// <summary>Checks and keeps the noise settings, all standard deviations; null takes the default.</summary>
    public EkfEstimator(Exact? processG = null, Exact? processX = null, Exact? processI = null, Exact? measurement = null, EstimatorModel? model = null)
    {
        ProcessG = Quantity.GlucoseError.Check(processG ?? 4, "estimator.process_g");
        ProcessX = Quantity.ActionError.Check(processX ?? 2e-5, "estimator.process_x");
        ProcessI = Quantity.InsulinError.Check(processI ?? 0.2, "estimator.process_i");
        Measurement = Quantity.ReadingNoise.Check(measurement ?? 5, "estimator.measurement");
        Model = model;
    }

    /// <summary>Process noise on glucose over one minute, mg/dL. Its variance grows in proportion to the sample time.</summary>
    public Exact ProcessG { get; }

    /// <summary>Process noise on X over one minute, 1/min.</summary>
    public Exact ProcessX { get; }

    /// <summary>Process noise on I over one minute, mU/L.</summary>
    public Exact ProcessI { get; }

    /// <summary>Noise on a reading, mg/dL.</summary>
    public Exact Measurement { get; }

    /// <summary>Where its model differs from the population's nominal patient.</summary>
    public EstimatorModel? Model { get; }
}

/// <summary>The parameters that an estimator assumes in place of the population's nominal ones; null keeps the nominal.</summary>
public sealed record EstimatorModel
{
    /// <summary>Checks and keeps the values, in the units of <see cref="Population"/>.</summary>
    public EstimatorModel(Exact? sG = null, Exact? p2 = null, Exact? p3 = null, Exact? n = null, Exact? gB = null, Exact? iB = null)
    {
        (SG, P2, P3, N, GB, IB) = (sG, p2, p3, n, gB, iB);
        foreach (var (parameter, value) in Parameter.Required.Zip(Values))
        {
            if (value is { } given)
            {
                parameter.Quantity.Check(given, "estimator." + parameter.Key);
            }
        }
    }

    /// <summary>S_G.</summary>
    public Exact? SG { get; }

    /// <summary>P2.</summary>
    public Exact? P2 { get; }

    /// <summary>P3.</summary>
    public Exact? P3 { get; }

    /// <summary>n.</summary>
    public Exact? N { get; }

    /// <summary>G_b.</summary>
    public Exact? GB { get; }

    /// <summary>I_b.</summary>
    public Exact? IB { get; }

    /// <summary>V, for a study of the UVA/Padova model. Null makes n·I_b·V the patient's basal rate.</summary>
    internal Exact? V
    {
        get;
        init => field = value is { } litres ? Quantity.Volume.Check(litres, "estimator.v") : value;
    }

    /// <summary>In the order of <see cref="Parameter.Required"/>.</summary>
    internal Exact?[] Values => [SG, P2, P3, N, GB, IB];
}
