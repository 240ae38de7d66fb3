namespace Gstc.Model;

/// <summary>
/// A study's own controller as a C header and its source, put together as <see cref="DeviceControl"/> does.
/// </summary>
internal sealed class DeviceInC(Study study)
{
    public const string HeaderName = "gstc_controller.h", SourceName = "gstc_controller.c";

    private const string GuardAlone = "double gstc_guard(gstc_state *state, double reading, double request)";
    private const string Step = "double gstc_step(gstc_state *state, double minute, double reading)";

    /// <summary>That of the study's file in a bundle.</summary>
    public string Hash { get; } = Sha256.Of(study.Source);

    /// <summary>What it holds, in the order in which a reading meets them.</summary>
    public string[] Parts =>
    [
        .. When(study.HasGains, study.Estimator is EkfEstimator ? "Kalman filter" : "observer", "law"),
        .. When(IsGuarded, "guard"),
        .. When(study.Device.DoseStep > 0, "dose step"),
    ];

    private bool IsGuarded => study.Device.Guard;

    /// <param name="claims">Each as it follows "the study claims that".</param>
    /// <param name="assumptions">Whole sentences.</param>
    public string Header(IEnumerable<string> claims, IEnumerable<string> assumptions) => Paragraphs(
    [
        CText.Comment([
            $"The controller of the study \"{study.Name}\".",
            "Research software, not for therapy.",
            "",
            $"Study SHA-256: {Hash}",
            "",
            "Units: readings are in mg/dL, rates in mU/min and time in minutes. 1 mU/min is 0.06 U/h.",
            "",
            "This file is no evidence that the study is certified. That is a bundle whose study.toml has the hash "
                + "above, and on which gstc check --exec passes. A cohort's bundle covers only its own patients, and "
                + "not the population below. The study claims that:",
            .. claims.Select(claim => $"- {claim}"),
            "",
            "It assumes:",
            .. assumptions.Select(assumption => $"- {assumption}"),
            "- Doubles follow IEEE 754. They are rounded to nearest, and no product is fused with a sum.",
            "",
            "The code is C99. It has no heap, no variable outside a function, no recursion and no unbounded loop."]),
        $$"""
        #ifndef GSTC_CONTROLLER_H
        #define GSTC_CONTROLLER_H

        #ifdef __cplusplus
        extern "C" {
        #endif

        #define GSTC_STUDY_SHA256 "{{Hash}}"
        #define GSTC_STUDY_TAG 0x{{Hash[..8]}}UL
        #define GSTC_SAMPLE_TIME {{CText.Number(study.ControlInterval)}} /* minutes */
        #define GSTC_PUMP_MAX {{CText.Number(study.Device.PumpMax.RoundDown())}} /* mU/min */
        """,
        .. When(study.HasGains, GstcInC.TypeOf(study)),
        .. IsGuarded ? [GuardInC.TypeOf(study)] : Array.Empty<string>(),
        Lines(
        [
            CText.Comment("All that the controller remembers. It holds no pointer. To survive a reset, save it with "
                + "the minute after each step, before the pump gets the rate."),
            "typedef struct {",
            .. When(study.HasGains, "    gstc_estimate estimate;"),
            .. When(IsGuarded, "    gstc_guard_memory guard;"),
            "    double rate;  /* that of the sample that is under way */",
            "    int has_rate; /* 0 before the first sample */",
            "} gstc_state;",
        ]),
        Lines(
            CText.Comment("Starts a run with the patient at rest. "
                + "To start again while earlier insulin still acts voids the proof."),
            "void gstc_start(gstc_state *state);"),
        Lines(
            CText.Comment("Call it once a sample, and hold the rate that it gives until the next. Sample k has the "
                + "minute k times GSTC_SAMPLE_TIME, from 0. Give NaN for a missed reading, and never skip a call."),
            Step + ";"),
        .. When(!study.HasGains, Lines(
            CText.Comment("Call it in place of gstc_step to put a controller of your own behind the guard. It gives as "
                + "much of the request as is safe. gstc_step always asks for GSTC_PUMP_MAX."),
            GuardAlone + ";")),
        Lines(
            CText.Comment(
                "Counts this rate in place of the last step's, for the whole of that sample. A certified device has no "
                    + "need of it. A rate that is negative or NaN changes nothing.",
                "",
                IsGuarded
                    ? "The proof holds only if the rate is at most the step's, and the pump was told no more at any "
                        + "time in the sample. If the pump stopped part of the way through, do not call this: the "
                        + "guard would forget insulin that was given."
                    : "It serves a guard or a pump's steps outside this file. This study's proof covers no other rate "
                        + "than the step's."),
            "void gstc_given(gstc_state *state, double rate);"),
        """
        #ifdef __cplusplus
        }
        #endif

        #endif
        """,
    ]);

    public string Source()
    {
        var c = new CFile();
        ArithmeticInC.AddTo(c);
        AddSteps(c);
        if (study.HasGains)
        {
            GstcInC.AddTo(c, study);
        }

        if (IsGuarded)
        {
            GuardInC.AddTo(c, study);
        }

        c.Add(CText.Comment("---- The device ----"));
        c.Add(Paragraphs(EntryPoints()));
        return Paragraphs(
            CText.Comment(
                $"{HeaderName} describes this file. A function that is marked \"Generated\" does the operations of the "
                    + "formula that gstc proves and simulates, in the same order. Read from the end upwards."),
            $"""
            #include "{HeaderName}"

            #if GSTC_STUDY_TAG != 0x{Hash[..8]}UL
            #error "{HeaderName} is that of another study"
            #endif
            """,
            ArithmeticInC.Preamble,
            c.ToString());
    }

    private static string[] When(bool holds, params string[] texts) => holds ? texts : [];

    private static string Lines(params string[] lines) => string.Join('\n', lines);

    private static string Paragraphs(params string[] paragraphs) => string.Join("\n\n", paragraphs);

    private static string Function(string signature, params string[] body) =>
        Lines([signature, "{", .. body.Select(line => "    " + line), "}"]);

    private void AddSteps(CFile c)
    {
        c.Group("The rate that gives one step of the pump in a sample, mU/min.");
        var step = c.Constant("STEP_RATE", DoseSteps.Of(study.Device).Rate);
        c.Function(
            step.Value > 0 ? "Rounds a rate down to whole steps of the pump." : "This pump gives any dose.",
            "in_steps",
            ["double rate"],
            step.Value > 0 ? DoseSteps.Whole(Code.Variable("rate"), step) : Code.Variable("rate"));
    }

    private string[] EntryPoints()
    {
        const string Request = "in_steps(request_of(&state->estimate, minute, reading))";
        return
        [
            Function(
                "void gstc_start(gstc_state *state)",
                [
                    .. When(study.HasGains, "start_estimate(&state->estimate);"),
                    .. When(IsGuarded, "start_guard(&state->guard);"),
                    "state->rate = 0.0;",
                    "state->has_rate = 0;",
                ]),
            "/* Counts the insulin of the sample that has ended. */\n" + Function(
                "static void end_sample(gstc_state *state)",
                [
                    "if (state->has_rate) {",
                    .. When(study.HasGains, "    advance_estimate(&state->estimate, state->rate);"),
                    .. When(IsGuarded, "    advance_guard(&state->guard, state->rate);"),
                    "}",
                    "state->has_rate = 1;",
                ]),
            .. study.HasGains
                ? [Function(Step, Sample(IsGuarded ? $"pass(&state->guard, reading,\n        {Request})" : Request))]
                : (string[])
                [
                    Function(GuardAlone, Sample("pass(&state->guard, reading, request)")),
                    Function(Step, "(void)minute;", "return gstc_guard(state, reading, GSTC_PUMP_MAX);"),
                ],
            Function(
                "void gstc_given(gstc_state *state, double rate)",
                ["if (rate >= 0.0) {", "    state->rate = rate;", "}"]),
        ];

        static string[] Sample(string rate) => ["end_sample(state);", $"state->rate = {rate};", "return state->rate;"];
    }
}
