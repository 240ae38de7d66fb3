using Gstc.Model;

namespace Gstc.Verify.Checking;

/// <summary>How far a Kalman filter's update may move X̂ and Î. The observer's nudges are 0.</summary>
internal readonly record struct Nudges(Interval Action, Interval Insulin)
{
    public bool Contains(Nudges other) => Action.Contains(other.Action) && Insulin.Contains(other.Insulin);

    public Nudges Hull(Nudges other) => new(Action.Hull(other.Action), Insulin.Hull(other.Insulin));
}

/// <summary>All that a step assumes, as intervals that enclose the study's exact numbers.</summary>
internal sealed record Premises
{
    /// <summary>
    /// The relative error allowed to a short computation in doubles, such as each stage of the controller. Their own rounding is
    /// below 2e-13, nearly all of it in exp(−μt) when μt is in the hundreds.
    /// </summary>
    public const double Slack = 1e-12;

    /// <param name="study">A sampled study.</param>
    /// <param name="patients">The part of its population at hand. The estimator keeps the whole study's model.</param>
    /// <param name="substeps">Into how many steps to cut a sample time.</param>
    /// <param name="nudges">What is assumed of the estimator's updates.</param>
    public Premises(Study study, Population patients, int substeps, Nudges nudges)
    {
        Rejection.Unless(study.IsBergmanLaw, "an invariant is about GSTC alone on the Bergman model");
        Plant = new(
            Interval.Of(patients.SG), Interval.Of(patients.P2), Interval.Of(patients.P3), Interval.Of(patients.N),
            Interval.Of(patients.GB), Interval.Of(patients.IB), Interval.Of(patients.V));
        InsulinLag = Interval.Of(patients.InsulinLag);
        Uptake = patients.Uptake.RoundUp();
        Sensing = new(Interval.Of(study.Device.SensorLag), study.Device.SensorError.RoundUp(), study.Device.RelativeSensorError.RoundUp());
        PumpError = Interval.PlusOrMinus(Interval.Of(study.Device.PumpError));
        SampleTime = Interval.Of(study.Device.SampleTime);
        Substep = SampleTime / substeps;
        Nudges = nudges;

        var sample = Flow.At(SampleTime);
        Insulin = Flow.Insulin(sample, Plant.N);
        Upstream = Flow.Action(sample, Plant.P2, Plant.P3, Plant.N, 0) with { OfGap = 0 };
        Action = ActionOf(sample);
        Means = [.. Enumerable.Range(0, substeps).Select(k => ActionOf(Flow.MeanOver(Substep * k, Substep)))];
        Sensitivity = new(Insulin.OfInsulin, Upstream, Action, Means, Substep);

        Model = study.AssumedPatient;
        HasFilter = study.Estimator is EkfEstimator;
        Observer = HasFilter ? EulerObserver(study.Device.SampleTime.ToDouble(), Model) : ShippedObserver(study);
        Shear = HasFilter ? 0 : Observer.Transition.XW.Lo / Observer.Transition.IW.Lo;
        Controller = new(study);
    }

    public Bergman<Interval> Plant { get; init; }

    /// <summary>τ.</summary>
    public Interval InsulinLag { get; }

    public Sensing Sensing { get; init; }

    /// <summary>D is not below minus this.</summary>
    public double Uptake { get; init; }

    public Interval PumpError { get; init; }

    public Interval SampleTime { get; }

    public Interval Substep { get; }

    public Nudges Nudges { get; init; }

    /// <summary>The patient's I + I_b after one sample time.</summary>
    public (Interval OfInsulin, Interval OfInflow) Insulin { get; init; }

    /// <summary>The patient's X after one sample time.</summary>
    public ActionFlow Upstream { get; init; }

    /// <summary>The patient's A after one sample time.</summary>
    public ActionFlow Action { get; init; }

    /// <summary>The mean of A over each substep.</summary>
    public ActionFlow[] Means { get; init; }

    public Sensitivity Sensitivity { get; init; }

    /// <summary>The patient that the estimator assumes, in the doubles that it runs.</summary>
    public Patient Model { get; }

    public bool HasFilter { get; }

    /// <summary>The observer, or the Kalman filter's prediction.</summary>
    public Observer<Interval> Observer { get; init; }

    /// <summary>σ in W = X̂ − σ·Î. Any number from 0 up would be sound.</summary>
    public double Shear { get; init; }

    public CommandBounds Controller { get; init; }

    /// <summary>The doubles that lie in the study's safe range.</summary>
    public static Interval SafeRangeOf(Study study) => new(study.SafeRange.Low.RoundUp(), study.HasUpperLimit ? study.SafeRange.High.RoundDown() : double.MaxValue);

    /// <summary>The observer is taken with the very coefficients that the device runs, so nothing rests on their being exact.</summary>
    private static Observer<Interval> ShippedObserver(Study study) => new ObserverController(study).Observer.Select<Interval>(coefficient => coefficient.Value);

    private static Observer<Interval> EulerObserver(Interval minutes, Patient model) =>
        new(Transition<Interval>.Series(model.P2, model.P3, model.N, minutes, terms: 1), 1 / (Interval)model.V, (Interval)model.N * model.IB);

    /// <summary>Without a lag, A is X: the gap is 0, and A(0) may stand for X(0).</summary>
    private ActionFlow ActionOf(Flow.Response response)
    {
        var flow = Flow.Action(response, Plant.P2, Plant.P3, Plant.N, InsulinLag);
        return InsulinLag == 0 ? flow with { OfGap = flow.OfUpstream } : flow;
    }
}
