namespace Gstc.Model;

/// <summary>One scenario on the continuous loop.</summary>
internal sealed class ContinuousRun(Study study, Scenario scenario, int refinement, CancellationToken cancellation)
    : ScenarioRun<BergmanBody<Real>>(study, scenario, refinement, cancellation), IContinuousWorld<Real>
{
    private readonly ControlLaw law = new(study);
    private BergmanBody<Real> body;
    private (double Value, double Slope, double Until) errorX, errorI;

    public Trajectory Run()
    {
        InputException.Unless(Scenario.Patient.InsulinLag == 0, "patient.insulin_lag", "a continuous loop has no lag", "Remove it, or give the study a sample time.");
        var (loop, self) = (new ContinuousLoop<Real>(law), this);
        Start(ref body);
        do
        {
            loop.Stretch(ref body, ref self);
        }
        while (Advance(ref body));

        return Trajectory;
    }

    public Moment<Real> MomentAt(double steps)
    {
        var since = steps * StepLength;
        return new(Minute + since, errorX.Value + (errorX.Slope * since), errorI.Value + (errorI.Slope * since));
    }

    public void Decided(in Moment<Real> moment, in Stages<Real> stages)
    {
        var estimate = new Estimate((body.State.X - moment.ErrorX).Value, (body.State.I - moment.ErrorI).Value);
        Record(moment.Minute, stages.Rate.Value, ControlStages.Of(estimate, stages));
    }

    protected override double ReadInputs()
    {
        errorX = Scenario.ActionEstimateError.PieceAt(Minute);
        errorI = Scenario.InsulinEstimateError.PieceAt(Minute);
        return Math.Min(errorX.Until, errorI.Until);
    }

    protected override double FeedbackRate(in Patient patient) => StepSize.FeedbackRate(law, patient);
}
