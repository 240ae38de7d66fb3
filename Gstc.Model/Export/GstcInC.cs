namespace Gstc.Model;

/// <summary>
/// The law and its estimator. Each gives the device three functions: <c>start_estimate</c>, <c>advance_estimate</c>
/// and <c>request_of</c>.
/// </summary>
internal static class GstcInC
{
    /// <summary>The type of the state's field <c>estimate</c>.</summary>
    public static string TypeOf(Study study) => study.Estimator is EkfEstimator
        ? """
            /* The Kalman filter's estimate of glucose, insulin's action and insulin, and its covariance. */
            typedef struct {
                double g, x, i, gg, gx, gi, xx, xi, ii;
            } gstc_estimate;
            """
        : """
            /* The observer's estimate of insulin's action, and of plasma insulin above basal. */
            typedef struct {
                double x, i;
            } gstc_estimate;
            """;

    public static void AddTo(CFile c, Study study)
    {
        AddLaw(c, new(study));
        if (study.Estimator is EkfEstimator)
        {
            AddFilter(c, new(study));
        }
        else
        {
            AddObserver(c, new(study));
        }
    }

    private static Code InCode(Real number) => number.Value;

    private static Code Field(string name) => Code.Variable("s->" + name);

    private static void AddLaw(CFile c, ControlLaw control)
    {
        c.Group("The law. KAPPA1 and FUNNEL_X are in the unit of insulin's action X, 1/min. KAPPA2 and FUNNEL_I are in "
            + "that of plasma insulin I, mU/L above basal. The ramp is in mg/dL, and the pump's limit in mU/min.");
        var law = c.Constants("", control.Law.Select(InCode));
        c.Add(CText.Comment("---- The law: three funnels, from a reading to a rate ----"));
        c.Function("0 below 0, 1 above 1, and a smooth step between them.", Psi.Of<Code>, "psi");
        c.Function("The insulin action that a reading asks for.", law.ActionReference);
        var (widthX, widthI) = (AddFunnel(c, "X", control.FunnelX), AddFunnel(c, "I", control.FunnelI));
        c.Function("The rate that makes X follow its reference, and I in turn follow its own.", Track, "track");
        c.Add("law", $$"""
            /* A missed reading asks for no insulin action, which gives the least that any reading could. */
            static double law(double minute, double reading, double action, double insulin)
            {
                const double reference = is_finite(reading) ? action_reference(reading) : 0.0;
                const double width_x = {{widthX}};
                const double width_i = {{widthI}};
                (void)minute;
                return track(reference, action, insulin, width_x, width_i);
            }
            """);

        Code Track(Code reference, Code action, Code insulin, Code widthX, Code widthI)
        {
            var stages = law.Track(reference, action, insulin, widthX, widthI);
            CFile.FieldsOf(stages).ToList().ForEach(stage => stage.Value.Named(stage.Name));
            return stages.Rate;
        }
    }

    /// <summary>Gives the C for its width at <c>minute</c>.</summary>
    private static string AddFunnel(CFile c, string state, Narrowing<Real> funnel)
    {
        var start = c.Constant($"FUNNEL_{state}", funnel.Start.Value).Name!;
        var (name, narrowing) = ($"narrowed_{CText.Identifier(state)}", c.Constants(
            $"{start}_", new Narrowing<Code>(funnel.Excess.Value, funnel.Q.Value, funnel.Mu.Value)));
        c.Function("(p - q) * exp(-mu * t) + q, where the excess is p - q.", narrowing.At, name);
        return funnel.Excess.Value > 0 ? $"minute > 0.0 ? {name}(minute) : {start}" : start;
    }

    private static void AddObserver(CFile c, ObserverController controller)
    {
        c.Group("The observer: the exact solution of its model over one sample, and that model's 1/V and n*I_b.");
        var observer = c.Constants("OBSERVER_", controller.Observer.Select(InCode));
        var (action, insulin) = observer.Advance(Field("x"), Field("i"), Code.Variable("rate"));
        c.Add(CText.Comment("---- The observer ----"));
        c.Procedure(
            "The estimate after one sample at this rate.",
            "observe",
            ["const gstc_estimate *s", "double rate", "gstc_estimate *next"],
            [("next->x", action), ("next->i", insulin)]);
        c.Add("""
            static void start_estimate(gstc_estimate *s)
            {
                s->x = 0.0;
                s->i = 0.0;
            }

            static void advance_estimate(gstc_estimate *s, double rate)
            {
                const gstc_estimate before = *s;
                observe(&before, rate, s);
            }

            static double request_of(const gstc_estimate *s, double minute, double reading)
            {
                return law(minute, reading, s->x, s->i);
            }
            """);
    }

    private static void AddFilter(CFile c, EkfController controller)
    {
        c.Group("The Kalman filter: its Bergman model, and the variances of its noises over one sample.");
        var filter = c.Constants("FILTER_", controller.Filter.Select(InCode));
        var (start, s) = (controller.Initial.InReals, new Moments<Code>(
            Field("g"), Field("x"), Field("i"), Field("gg"), Field("gx"), Field("gi"), Field("xx"), Field("xi"),
            Field("ii")));
        Real[] atRest = [start.G, start.X, start.I, start.GG, start.GX, start.GI, start.XX, start.XI, start.II];
        c.Add(CText.Comment("---- The Kalman filter ----"));
        c.Procedure(
            "Its model at rest.",
            "start_estimate",
            ["gstc_estimate *s"],
            CFile.FieldsOf(s).Zip(atRest, (field, value) => (field.Value.Operation, InCode(value))));
        AddStep("Takes in a reading, in Joseph's form.", "update", "reading", filter.Update);
        AddStep("Euler's step over one sample, and the covariance after it.", "predict", "rate", filter.Predict);
        c.Add("""
            /* False once a value has overflowed, or rounding has made a variance negative. */
            static int is_usable(const gstc_estimate *s)
            {
                return is_finite(s->g + s->x + s->i + s->gg + s->gx + s->gi + s->xx + s->xi + s->ii)
                    && s->gg >= 0.0 && s->xx >= 0.0 && s->ii >= 0.0;
            }

            /* A filter that has diverged starts again, so that NaN never reaches the law. */
            static void advance_estimate(gstc_estimate *s, double rate)
            {
                const gstc_estimate before = *s;
                predict(&before, rate, s);
                if (!is_usable(s)) {
                    start_estimate(s);
                }
            }

            static double request_of(gstc_estimate *s, double minute, double reading)
            {
                if (is_finite(reading)) {
                    gstc_estimate updated;
                    update(s, reading, &updated);
                    if (is_usable(&updated)) {
                        *s = updated;
                    }
                }
                return law(minute, reading, s->x, s->i);
            }
            """);

        void AddStep(string comment, string name, string input, FilterStep step) => c.Procedure(
            comment,
            name,
            ["const gstc_estimate *s", $"double {input}", "gstc_estimate *next"],
            CFile.FieldsOf(step(s, Code.Variable(input))).Select(field => ($"next->{field.Name}", field.Value)));
    }

    private delegate Moments<Code> FilterStep(in Moments<Code> before, Code input);
}
