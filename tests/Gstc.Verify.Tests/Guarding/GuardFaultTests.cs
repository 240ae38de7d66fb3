namespace Gstc.Verify.Tests.Guarding;

/// <summary>The trial of the soundness property finds a fault in each part of the guard, without Z3's help.</summary>
public class GuardFaultTests
{
    private static readonly Study Subject = EditedExample.Load(
        "guarded-subject-1",
        ("n = 0.02041", "n = [0.019, 0.022]\nuptake = 0.05"),
        ("insulin_lag = 47", "insulin_lag = [40, 55]"),
        ("guard = true", "guard = true\nsensor_error_relative = 0.08\npump_error = 1"));

    private static readonly Study Adult =
        EditedExample.Load("guarded-uva-padova", ("[meals]", "uptake = 0.05\n[meals]"));
    private static readonly Study QuickSensor =
        Adult.With(Adult.Population.With(RandomGuards.Adult(column => column == "ksc" ? 3 : 1)));
    private static readonly Population Box = Subject.Population;
    private static readonly BergmanShadow Bergman = BergmanShadow.Of(Subject);
    private static readonly PadovaShadow Padova = (PadovaShadow)ShadowBody.Of(Adult);

    private static readonly Dictionary<string, (Hole Hole, Func<GuardTrial> Trial)> Faults = new()
    {
        ["lift: no sensor error"] = (Hole.Order, () => Believing(Subject, Subject.Device.With(sensorError: 0))),
        ["lift: no relative error"] =
            (Hole.Order, () => Believing(Subject, Subject.Device with { RelativeSensorError = 0 })),
        ["lift: too little sensor error on UVA/Padova"] =
            (Hole.Order, () => Believing(Adult, Adult.Device.With(sensorError: 14.9))),
        ["lift: too large a gain"] = (Hole.Order, () => Roomless(Subject, Bergman with { Gain = 1.3 })),
        ["lift: too large a gain on UVA/Padova"] =
            (Hole.Order, () => Roomless(Adult, Padova with { Gain = (1.3, 0.6) })),
        ["condition: Bergman's room"] = (Hole.Face, () => Roomless(Subject, Bergman with { Gain = 0.85 })),
        ["condition: coupling"] =
            (Hole.Face, () => new(QuickSensor, (PadovaShadow)ShadowBody.Of(QuickSensor) with { Gain = (0.5, 0.3) })),
        ["condition: plasma"] =
            (Hole.Face, () => new(Adult, Padova with { Gain = (Padova.Gain.Plasma, 0.8 * Padova.Gain.Tissue) })),
        ["condition: tissue"] = (Hole.Face, () => Roomless(Adult, Padova with { Gain = (0.5, 0.36) })),
        ["step: plain Euler"] = (Hole.Face, () => new(Subject, Bergman, time => new EulerStepper(Bergman, time))),
        ["step: plain Euler on UVA/Padova"] =
            (Hole.Face, () => new(Adult, Padova, time => new EulerStepper(Padova, time))),
        ["step: S_G at its top"] = (Hole.Face, () => Assuming(Box.With(sG: Box.SG.High))),
        ["step: P2 at its top"] = (Hole.Face, () => Assuming(Box.With(p2: Box.P2.High))),
        ["step: P3 at its bottom"] = (Hole.Face, () => Assuming(Box.With(p3: Box.P3.Low))),
        ["step: n at its top"] = (Hole.Face, () => Assuming(Box.With(n: Box.N.High))),
        ["step: G_b at its top"] = (Hole.Face, () => Assuming(Box.With(gB: Box.GB.High))),
        ["step: I_b at its top"] = (Hole.Face, () => Assuming(Box.With(iB: Box.IB.High))),
        ["step: the lag at its top"] = (Hole.Face, () => Assuming(Box.With(insulinLag: Box.InsulinLag.High))),
        ["step: no uptake"] = (Hole.Face, () => Assuming(Box with { Uptake = 0 })),
        ["step: no pump error"] = (Hole.Order, () => Believing(Subject, Subject.Device.With(pumpError: 0))),
        ["step: too little spread"] = (Hole.Face, () => new(Adult, Padova with { Spread = 0.09 })),
        ["step: no uptake on UVA/Padova"] = (Hole.Face, () => new(Adult, Padova with { Uptake = 0 })),
        ["box: too much action"] =
            (Hole.Box, () => new(Subject, Bergman with { LastAction = 1.01 * Bergman.LastAction })),
        ["box: too much insulin"] =
            (Hole.Box, () => new(Subject, Bergman with { LastInsulin = 1.05 * Bergman.LastInsulin })),
        ["box: too much insulin on UVA/Padova"] =
            (Hole.Box, () => new(Adult, Padova with { LastLevel = 1.05 * Padova.LastLevel })),
        ["box: too little in tissue"] =
            (Hole.Box, () => new(Adult, Padova with { LastTissue = 0.99 * Padova.LastTissue })),
        ["box: so large that runs show it"] =
            (Hole.Limit, () => new(Adult, Padova with { LastLevel = 1.2 * Padova.LastLevel })),
    };

    public static TheoryData<string> Names => [.. Faults.Keys];

    [Fact]
    public void Without_a_fault_these_studies_reach_the_limit_and_show_no_hole()
    {
        foreach (var study in new[] { Subject, Adult, QuickSensor })
        {
            var trial = new GuardTrial(study, ShadowBody.Of(study));

            Assert.Empty(trial.Attack(new(1)));
            Assert.InRange(trial.Lowest, 70, 71);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_seeded_fault_is_caught(string name)
    {
        var (hole, trial) = Faults[name];

        Assert.Contains(hole, trial().Attack(new(1)).Keys);
    }

    private static GuardTrial Believing(Study study, Device device) =>
        new(study, ShadowBody.Of(study), believed: study.With(device: device));

    private static GuardTrial Assuming(Population patients) => new(Subject, Bergman with { Patients = patients });

    private static GuardTrial Roomless(Study study, ShadowBody body) =>
        new(study, body, time =>
            new ShadowStepper<AlwaysRoom>(body, new(body.Field<Real>(number => number.ToDouble())), time));

    /// <summary>A field that never looks at the cone's condition.</summary>
    private readonly struct AlwaysRoom(IShadowField<Real> field) : IShadowField<Real>
    {
        public void Floor(in Anchor<Real> anchor, in Shadow<Real> y, Real dose, ref Shadow<Real> rate) =>
            field.Floor(anchor, y, dose, ref rate);

        public Real Room(in Anchor<Real> anchor, in Shadow<Real> y) => 1;

        public Real Margin(in Shadow<Real> y) => field.Margin(y);

        public Real Depth(in Shadow<Real> y) => field.Depth(y);

        public Anchor<Real> Near(in Shadow<Real> y) => field.Near(y);
    }

    /// <summary>Looks ahead as it should, but moves the shadow through a sample by twenty of Euler's steps.</summary>
    private sealed class EulerStepper(ShadowBody body, Exact sampleTime) : ShadowStepper(body)
    {
        private readonly ShadowStepper sound = body.Stepper(sampleTime);
        private readonly IShadowField<Real> field = body.Field<Real>(number => number.ToDouble());

        public override double GlucoseOf(in Coordinates y) => sound.GlucoseOf(y);

        public override double LookAhead(Coordinates y, double dose, double leak) => sound.LookAhead(y, dose, leak);

        public override bool Advance(ref Coordinates y, double dose)
        {
            for (var step = 0; step < 20; step++)
            {
                var rate = default(Coordinates);
                field.Floor(
                    field.Near(Coordinates.AsShadow(y)), Coordinates.AsShadow(y), dose, ref Coordinates.AsShadow(rate));
                y += sampleTime.ToDouble() / 20 * rate;
            }

            return true;
        }
    }
}
