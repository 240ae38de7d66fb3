using static Gstc.Model.GuardFormulas<Gstc.Model.Code>;

namespace Gstc.Model;

/// <summary>
/// The guard's rule, which gives the device <c>start_guard</c>, <c>advance_guard</c> and <c>pass</c>. Its loops and
/// tests are those of <see cref="GuardRule"/>.
/// </summary>
internal static class GuardInC
{
    private const string Rule = """
        static double margin_of(const double y[], double rate)
        {
            return look_ahead(y, rate + PUMP_ERROR, PUMP_ERROR);
        }

        /* The rate asked for if it is allowed, else the largest that is found to be, else 0. */
        static double allowed(const double y[], double asked)
        {
            double low = 0.0, low_margin, high = asked, high_margin = margin_of(y, asked), enough;
            int guesses;
            if (high_margin >= 0.0) {
                return asked;
            }

            low_margin = margin_of(y, 0.0);
            enough = small_margin(low_margin, AIM);
            for (guesses = 0; guesses < MOST_GUESSES && low_margin > enough; guesses++) {
                const double dose = guess(low, low_margin, high, high_margin, AIM);
                const double margin = margin_of(y, dose);
                if (margin >= 0.0) {
                    low = dose;
                    low_margin = margin;
                    high_margin /= 2.0;
                } else {
                    high = dose;
                    high_margin = margin;
                    low_margin /= 2.0;
                }
            }
            return low;
        }

        /* Lifts the shadow to what a reading shows. Gives how far to lower the wary copy. */
        static double lift(gstc_guard_memory *guard, double reading)
        {
            const double sensed = guard->shadow[0];
            double sure;
            if (!(size(reading) <= HIGHEST_READING)) {
                return guard->doubt;
            }

            sure = least_sensed(reading, SENSOR_ERROR, SENSOR_SHARE, READING_SLACK);
            guard->shadow[0] = maximum(sensed, sure);
            guard->doubt = size(sensed - sure);
            return maximum(0.0, sensed - sure);
        }

        static void start_guard(gstc_guard_memory *guard)
        {
            copy(START, guard->shadow);
            guard->doubt = 0.0;
            guard->has_shadow = 1;
        }

        static void advance_guard(gstc_guard_memory *guard, double rate)
        {
            guard->has_shadow = guard->has_shadow && advance_shadow(guard->shadow, rate + PUMP_ERROR);
        }

        /* A dose passes if the shadow, given it for one sample and nothing ever after, stays safe. */
        static double pass(gstc_guard_memory *guard, double reading, double request)
        {
            const double asked = request > 0.0 ? in_steps(within_pump(request, MOST_RATE)) : 0.0;
            double wary[GSTC_SHADOW_SIZE], lowering;
            int k;
            if (!guard->has_shadow) {
                return 0.0;
            }

            /* A real sensor passes its bound at times, and such a reading would stay in the shadow. */
            lowering = lift(guard, reading);
            for (k = 0; k < GSTC_SHADOW_SIZE; k++) {
                wary[k] = lowered(guard->shadow[k], lowering, LOWERING[k]);
            }
            return asked > 0.0 ? in_steps(allowed(wary, asked)) : 0.0;
        }
        """;

    /// <summary>The type of the state's field <c>guard</c>.</summary>
    public static string TypeOf(Study study) => $$"""
        #define GSTC_SHADOW_SIZE {{ShadowBody.Of(study).Start.Length}}

        typedef struct {
            double shadow[GSTC_SHADOW_SIZE];
            double doubt;   /* how far the latest reading was from the shadow, mg/dL */
            int has_shadow; /* 0 once a step of it has failed: raise an alarm, as no insulin follows */
        } gstc_guard_memory;
        """;

    public static void AddTo(CFile c, Study study)
    {
        ShadowInC.AddTo(c, ShadowBody.Of(study), study.Device.SampleTime);

        var rule = Guard.RuleOf(study);
        c.Group("The guard's pump in mU/min, and its sensor in mg/dL. A reading beyond the highest counts as missed.");
        c.Constant("MOST_RATE", rule.PumpMax);
        c.Constant("PUMP_ERROR", rule.PumpError);
        c.Constant("SENSOR_ERROR", rule.SensorError);
        c.Constant("SENSOR_SHARE", rule.SensorShare);
        c.Constant("READING_SLACK", GuardRule.ReadingSlack);
        c.Constant("HIGHEST_READING", GuardRule.HighestReading);
        c.Group("The search for a dose aims at this margin above the limit, mg/dL.");
        c.Constant("AIM", GuardRule.Aim);
        c.Count("MOST_GUESSES", GuardRule.MostGuesses);

        c.Add(CText.Comment("---- The guard ----"));
        c.Function("A request within the pump's limits.", WithinPump);
        c.Function("The least that the sensor can be seeing.", LeastSensed);
        c.Function("One coordinate of the wary copy.", Lowered);
        c.Function("The margin that is small enough to end the search for a dose.", SmallMargin);
        c.Function("The margin is nearly linear in the dose, so a line through two lands near the aim.", Guess);
        c.Add(Rule);
    }
}
