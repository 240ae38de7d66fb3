using Gstc.Model;

namespace Gstc.Verify;

/// <summary>
/// A quantity of a patient that is to stay at or above some bound, with its rate in the model's own equations.
/// </summary>
internal sealed record Held(string Name, Term Value, Term Rate);

/// <summary>
/// A step on the way to a face's inequality. It is proved from the face's hypotheses and the steps before it.
/// </summary>
/// <param name="Name">What it is about.</param>
/// <param name="Claim">What it says.</param>
/// <param name="Hidden">
/// Terms whose insides no later step needs. Z3 then knows only what the steps have said of them.
/// </param>
internal sealed record Waypoint(string Name, Formula Claim, params Alias[] Hidden);

/// <summary>Any patient of a guarded study in any state, as terms: what the guard's shadow is held against.</summary>
internal sealed record TrueBody
{
    /// <summary>Each quantity of the cone, with the coordinate of the shadow that bounds it.</summary>
    public required (Held Quantity, int Coordinate)[] Cone { get; init; }

    /// <summary>Each quantity of the last box, with its bound.</summary>
    public required (Held Quantity, Exact Bound)[] Box { get; init; }

    /// <summary>A quantity that the model itself keeps from turning negative.</summary>
    public required Held Stock { get; init; }

    /// <summary>Plasma glucose, mg/dL.</summary>
    public required Term Glucose { get; init; }

    /// <summary>What the study assumes, beside the variables' own bounds.</summary>
    public required Formula[] Assumed { get; init; }

    /// <summary>The state at minute 0.</summary>
    public required Formula[] Start { get; init; }

    /// <summary>For a face that Z3 cannot decide at once, by its name.</summary>
    public Func<string, Anchor<Term>, Shadow<Term>, Waypoint[]> Waypoints { get; init; } = (_, _, _) => [];

    /// <summary>The pump delivers <paramref name="delivered"/> mU/min.</summary>
    public static TrueBody Of(ShadowBody shadow, Term delivered) => shadow switch
    {
        BergmanShadow bergman => Of(bergman, delivered),
        _ => Of((PadovaShadow)shadow, delivered),
    };

    private static TrueBody Of(BergmanShadow shadow, Term delivered)
    {
        var (p, lag) = (shadow.Patients, shadow.Patients.InsulinLag);
        var plant = new PatientTerms(p).Plant;
        var (g, s, d) = (Term.Variable("g"), Term.Variable("s"), Term.Variable("D"));
        var (i, x) = (Term.Variable("I"), Term.Variable("X"));

        // With no lag A is X. If the lag may be 0, that patient is covered by X's place under the shadow's A.
        var a = lag.High > 0 ? Term.Variable("A") : x;
        var lagRate =
            Term.Variable("inverse_tau", lag.Low > 0 ? new Bounds(1 / lag.High, 1 / lag.Low) : default(Bounds?));
        var insulin = new Held("I", -i, -plant.InsulinRate(i, delivered));
        var upstream = new Held("X", -x, -plant.ActionRate(x, i));
        var glucose = new Held("g", g, plant.GlucoseRate(g, a, d));
        Held[] action = lag.High > 0 ? [new("A", -a, -Lag.Rate(lagRate, x, a))] : [];
        Held[] alsoUnderAction = shadow.IsPrompt ? [upstream with { Name = "X-under-A" }] : [];
        (Held, int)[] sensed = [(glucose, 0)];
        if (shadow.SensorLag > 0)
        {
            var rate = Lag.Rate<Term>(1 / shadow.SensorLag, g, s);
            sensed =
                [(new("s", s, rate), 0), (new("g", g - (shadow.Gain * s), glucose.Rate - (shadow.Gain * rate)), 4)];
        }

        return new()
        {
            Cone =
                [.. sensed, (insulin, 1), (upstream, 2), .. action.Concat(alsoUnderAction).Select(held => (held, 3))],
            Box = [(glucose, shadow.Limit), (insulin, -shadow.LastInsulin),
                .. action.Prepend(upstream).Select(held => (held, -shadow.LastAction))],
            Stock = new("I", i + plant.IB, -insulin.Rate),
            Glucose = g,
            Assumed = [d >= -p.Uptake, .. lag.High > 0 ? [lagRate >= 1 / lag.High] : Array.Empty<Formula>()],
            Start = [g.IsEqualTo(plant.GB), s.IsEqualTo(plant.GB), i.IsEqualTo(0), x.IsEqualTo(0), a.IsEqualTo(0)],
        };
    }

    private static TrueBody Of(PadovaShadow shadow, Term delivered)
    {
        var (m, start) = (shadow.Patient.Model, shadow.Patient.Start);
        var model = new PadovaEquations<Term>(m, number => number, 1 / (Exact)m.Vi);
        var (gp, gt, gs) = (Term.Variable("G_p"), Term.Variable("G_t"), Term.Variable("G_s"));
        string[] names = ["I_p", "X", "I_1", "I_d", "I_l", "S_1", "S_2"];
        Term[] z = [.. names.Select(name => Term.Variable(name))];
        var r = model.InsulinRate(
            new(z[0], z[1], z[2], z[3], z[4], z[5], z[6]), delivered * PadovaSubject.PmolPerMilliunit / m.BW);
        Term[] rates = [r.Ip, r.X, r.I1, r.Id, r.Il, r.S1, r.S2];
        Held[] insulin = [.. names.Select((name, k) => new Held(name, -z[k], -rates[k]))];

        // All that appears in plasma from outside: the gut's glucose, less the uptake.
        var appearance = Term.Variable("R");
        var shifts = new Bounds(-shadow.Spread, shadow.Spread);
        var production = model.Production(gp, model.LiverBrake(z[3], Term.Variable("liver_shift", shifts)));
        var most = model.MostUptake(z[1], Term.Variable("uptake_shift", shifts));
        var uptake = model.Uptake(gt, most);
        var plasma = new Held("G_p", gp, model.PlasmaRate(gp, gt, production + appearance));
        var tissue = new Held("G_t", gt, model.TissueRate(gp, gt, uptake));
        var sensorRate = model.SensorRate(gp, gs);
        double[] first = [start.Ip, start.X, start.I1, start.Id, start.Il, start.S1, start.S2];
        return new()
        {
            Cone =
            [
                (new("G_s", gs / m.Vg, sensorRate / m.Vg), 0),
                (Less(plasma, shadow.Gain.Plasma), 1),
                (Less(tissue, shadow.Gain.Tissue), 2),
                .. insulin.Select((held, k) => (held, 3 + k)),
            ],
            Box = [(plasma, shadow.Limit * m.Vg), (tissue, shadow.LastTissue),
                .. insulin.Zip(shadow.LastInsulin, (held, most) => (held, -most))],
            Stock = tissue,
            Glucose = gp / m.Vg,
            Assumed = [appearance >= -shadow.Uptake * m.Vg],
            Start = [gp.IsEqualTo(start.Gp), gt.IsEqualTo(start.Gt), gs.IsEqualTo(start.Gs),
                .. z.Select((state, k) => state.IsEqualTo(first[k]))],
            Waypoints = (face, anchor, y) => face == tissue.Name ? ToTissueFace(anchor, y) : [],
        };

        Waypoint[] ToTissueFace(Anchor<Term> anchor, Shadow<Term> y)
        {
            var field = new PadovaField<Term>(shadow, number => number);
            var b = field.Uptake(anchor, y);
            var (above, steepest) = (gt - field.Tissue(y), m.Vmx * (1 + shadow.Spread));
            var line = b.Level + (b.Slope * (b.TissueChange + above));
            var change = b.Most - b.MostAtAnchor;
            return
            [
                new(
                    "most",
                    Formula.All(b.Most >= 0, most <= b.Most, Term.Abs(change) <= steepest * Term.Abs(b.ActionChange)),
                    new("V", b.Most),
                    new("V_0", b.MostAtAnchor),
                    new("V_true", most)),
                new(
                    "line",
                    (b.Slope >= 0) & (model.Uptake(gt, 1) <= line),
                    new("level", b.Level),
                    new("slope", b.Slope),
                    new("dX", b.ActionChange),
                    new("dG", b.TissueChange)),
                new("product", b.Most * (b.Level + (b.Slope * b.TissueChange)) <= b.Bound),
                new(
                    "uptake",
                    uptake <= b.Bound + (b.Most * b.Slope * above),
                    new("U", uptake),
                    new("U_bound", b.Bound)),
            ];
        }

        Held Less(Held glucose, Exact gain) =>
            new(glucose.Name, glucose.Value - (gain * gs), glucose.Rate - (gain * sensorRate));
    }
}
