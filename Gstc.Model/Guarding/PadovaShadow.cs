namespace Gstc.Model;

/// <summary>
/// The UVA/Padova model's shadow. Its coordinates are G_s in mg/dL, G_p − α·G_s and G_t − β·G_s in mg/kg, and the seven
/// states of insulin, negated. It needs no gut, which only ever adds glucose. A parameter is the shortest decimal of
/// its double.
/// </summary>
internal sealed record PadovaShadow : ShadowBody
{
    public required PadovaSubject Patient { get; init; }

    public required Exact Spread { get; init; }

    /// <summary>In mg/dL/min.</summary>
    public required Exact Uptake { get; init; }

    /// <summary>α and β: the shares of a lift of the sensor that plasma and tissue get.</summary>
    public required (Exact Plasma, Exact Tissue) Gain { get; init; }

    /// <summary>The last box has no more insulin than is at rest with this much in plasma, pmol/L.</summary>
    public required Exact LastLevel { get; init; }

    /// <summary>And at least this much glucose in tissue, mg/kg.</summary>
    public required Exact LastTissue { get; init; }

    public override Exact[] Start
    {
        get
        {
            var s = Patient.Start;
            Exact[] insulin = [s.Ip, s.X, s.I1, s.Id, s.Il, s.S1, s.S2];
            return [(Exact)s.Gs / Model.Vg, s.Gp - (Gain.Plasma * s.Gs), s.Gt - (Gain.Tissue * s.Gs),
                .. insulin.Select(value => -value)];
        }
    }

    public override double[] Largest => [1e4, 1e5, 1e5, 1e6, 1e5, 1e5, 1e5, 1e6, 1e7, 1e7];

    public override Anchor<double> LargestAnchor => new(1e5, 1e6, 1 / Model.Km0, 1);

    public override double[] Lowering
    {
        get
        {
            var (plasma, tissue) = (Gain.Plasma.ToDouble(), Gain.Tissue.ToDouble());
            return [1, (1 - plasma) * Model.Vg, plasma > 0 ? ((tissue / plasma) - tissue) * Model.Vg : 0,
                0, 0, 0, 0, 0, 0, 0];
        }
    }

    public override double LongestStep =>
        Math.Min(5, 1.6 / Math.Max(Model.FastestRate, 2 * (Model.K1 + Model.K2 + Model.Ksc)));

    /// <summary>The corner of the last box, in the order of <see cref="PadovaInsulin{T}"/>.</summary>
    public Exact[] LastInsulin
    {
        get
        {
            var m = Model;
            var plasma = LastLevel * m.Vi;
            var liver = Quotient(m.M2 * plasma, (Exact)m.M1 + m.M30);
            var depot = Quotient((((Exact)m.M2 + m.M4) * plasma) - (m.M1 * liver), (Exact)m.Ka1 + m.Kd);
            return [plasma, LastLevel - m.Ib, LastLevel, LastLevel, liver, depot, Quotient(m.Kd * depot, m.Ka2)];
        }
    }

    private PadovaModel Model => Patient.Model;

    public static PadovaShadow Of(Study study, PadovaSubject patient)
    {
        var m = patient.Model;

        // The least β that meets the plasma condition, with α made smaller until that meets the coupling condition too.
        var (plasma, tissue) = ((Exact)0, (Exact)0);
        for (var gain = 0.5; gain > 0.01 && m.K2 > 0 && plasma == 0; gain *= 0.9)
        {
            var (rounded, loss) = (Math.Round(gain, 2), m.K1 + m.Kp2 + m.Ke1);
            var needed =
                Math.Ceiling(1e4 * Math.Max(1e-3, rounded * (loss - (m.Ksc * (1 - rounded))) / m.K2) + 1e-6) / 1e4;
            (plasma, tissue) = m.K1 > needed * m.Ksc ? (rounded, needed) : (0, 0);
        }

        var (level, lastTissue) = LastBox(study, m, plasma.ToDouble(), tissue.ToDouble());
        return new()
        {
            Limit = study.SafeRange.Low,
            Patient = patient,
            Spread = study.Population.SensitivitySpread,
            Uptake = study.Population.Uptake,
            Gain = (plasma, tissue),
            LastLevel = level,
            LastTissue = lastTissue,
        };
    }

    public override IShadowField<T> Field<T>(Func<Exact, T> number) => new PadovaField<T>(this, number);

    public override ShadowStepper Stepper(Exact sampleTime) =>
        new ShadowStepper<PadovaField<Real>>(this, new(this, number => number.ToDouble()), sampleTime);

    private static Exact Quotient(Exact amount, Exact rate) => rate > 0 ? amount / rate : 0;

    /// <summary>
    /// Looks for the most insulin at which plasma glucose can stay at the limit, with the least tissue glucose that
    /// keeps it there. Z3 checks what it finds, so nothing rests on this.
    /// </summary>
    private static (double Level, double Tissue) LastBox(Study study, PadovaModel m, double alpha, double beta)
    {
        var model = m.InDoubles;
        var (plasma, spread) = (study.SafeRange.Low.ToDouble() * m.Vg, study.Population.SensitivitySpread.ToDouble());
        var (low, high) = (0.0, 1e4);
        while (high - low > 1e-3)
        {
            var (middle, tissue) = ((low + high) / 2, TissueAt((low + high) / 2));
            var most = Math.Max(0, model.MostUptake(middle - m.Ib, Math.CopySign(spread, middle - m.Ib)).Value);
            var holds = model.TissueRate(plasma, tissue, model.Uptake(tissue, most)).Value > 1e-3;

            // A shadow in the box is not looked after, so it must have room all over it.
            var room = (m.K1 * alpha) + (beta * ((m.Ksc * (1 - alpha)) - m.K2));
            var hasRoom = beta * most * m.Km0 / ((m.Km0 + tissue) * (m.Km0 + tissue)) <= 0.95 * room;
            (low, high) = holds && hasRoom ? (middle, high) : (low, middle);
        }

        low = Math.Floor(100 * low) / 100;
        return (low, TissueAt(low));

        double TissueAt(double level)
        {
            var inflow = model.Production(plasma, model.LiverBrake(level, Math.CopySign(spread, level - m.Ib)));
            var wanting = -model.PlasmaRate(plasma, 0, inflow - (study.Population.Uptake.ToDouble() * m.Vg)).Value;
            return Math.Clamp(Math.Ceiling((1e4 * wanting / Math.Max(m.K2, 1e-6)) + 1e-3) / 1e4, 0, 1e5);
        }
    }
}
