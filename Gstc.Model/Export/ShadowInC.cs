using static Gstc.Model.GuardFormulas<Gstc.Model.Code>;

namespace Gstc.Model;

/// <summary>
/// A body's shadow and its stepper. The arithmetic is generated. The loops and tests are those of
/// <see cref="ShadowStepper{TField}"/>, line for line, and tests hold the two to the same bits.
/// </summary>
internal static class ShadowInC
{
    private const string Steps = """
        static void copy(const double from[], double to[])
        {
            int k;
            for (k = 0; k < GSTC_SHADOW_SIZE; k++) {
                to[k] = from[k];
            }
        }

        /* False if any is NaN. */
        static int is_at_most(const double y[], const double most[])
        {
            int k, holds = 1;
            for (k = 0; k < GSTC_SHADOW_SIZE; k++) {
                holds = holds && y[k] <= most[k];
            }
            return holds;
        }

        /* Whether the slack covers the rounding at this point and this anchor. False for NaN. */
        static int is_within(const shadow_anchor *anchor, const double y[])
        {
            int k, holds = size(anchor->action) <= LARGEST_ACTION && size(anchor->glucose) <= LARGEST_GLUCOSE
                && size(anchor->inverse) <= LARGEST_INVERSE && size(anchor->share) <= LARGEST_SHARE;
            for (k = 0; k < GSTC_SHADOW_SIZE; k++) {
                holds = holds && size(y[k]) <= LARGEST[k];
            }
            return holds;
        }

        /* No more than the exact start plus so many minutes of the floor at a point. */
        static void reach(const double start[], double minutes, const shadow_anchor *anchor,
            const double at[], double dose, double result[])
        {
            double rate[GSTC_SHADOW_SIZE];
            int k;
            shadow_floor(anchor, at, dose, rate);
            for (k = 0; k < GSTC_SHADOW_SIZE; k++) {
                result[k] = reached(start[k], minutes, rate[k], STEP_SLACK[k]);
            }
        }

        /*
         * One step of h minutes along the parabola with the control points y, middle and end. Three
         * inequalities keep its slope below the floor all the way. Gives 0 if the step fails.
         */
        static int step_shadow(double y[], double dose, double h, double *room, double *margin)
        {
            double middle[GSTC_SHADOW_SIZE], end[GSTC_SHADOW_SIZE], most[GSTC_SHADOW_SIZE];
            shadow_anchor anchor;
            int k, tries;
            find_anchor(y, &anchor);
            reach(y, h / 2.0, &anchor, y, dose, middle);
            reach(y, h, &anchor, middle, dose, end);
            for (k = 0; k < GSTC_SHADOW_SIZE; k++) {
                end[k] = first_end(end[k], STEP_SLACK[k]);
            }

            /* The third has the end on both sides, so that is lowered until it holds. */
            for (tries = 0; tries <= MOST_TRIES; tries++) {
                reach(middle, h / 2.0, &anchor, end, dose, most);
                if (is_at_most(end, most)) {
                    break;
                }
                for (k = 0; k < GSTC_SHADOW_SIZE; k++) {
                    end[k] = tries == 0 ? second_end(end[k], most[k], STEP_SLACK[k])
                        : later_end(end[k], most[k], STEP_SLACK[k]);
                }
            }
            if (tries > MOST_TRIES
                || !is_within(&anchor, y) || !is_within(&anchor, middle) || !is_within(&anchor, end)) {
                return 0;
            }

            *room = least(shadow_room(&anchor, y), shadow_room(&anchor, middle), shadow_room(&anchor, end),
                ROOM_SLACK);
            *margin = least(shadow_margin(y), shadow_margin(middle), shadow_margin(end), MARGIN_SLACK);
            copy(end, y);
            return 1;
        }

        /* Over one sample with this dose at most. Gives 0 if the shadow is lost, and bounds nobody. */
        static int advance_shadow(double y[], double dose)
        {
            double room, margin;
            long step;
            int k;
            for (step = 0; step < STEPS_PER_SAMPLE; step++) {
                for (k = 0; k < GSTC_SHADOW_SIZE; k++) {
                    y[k] = capped(y[k], LARGEST[k]);
                }
                if (!step_shadow(y, dose, SAMPLE_STEP, &room, &margin) || !(room >= 0.0)) {
                    return 0;
                }
            }
            return 1;
        }

        /*
         * Follows a copy through one sample of the dose, and then with only the leak until it is in the
         * last box. If the result is not negative, it never goes below the limit.
         */
        static double look_ahead(const double from[], double dose, double leak)
        {
            double y[GSTC_SHADOW_SIZE], room, margin, lowest = DBL_MAX;
            long step;
            copy(from, y);
            for (step = 0; step < STEPS_AHEAD && lowest > -LIMIT; step++) {
                const int is_dosed = step < STEPS_PER_SAMPLE;
                const double h = is_dosed ? SAMPLE_STEP : LONGEST_STEP;
                if (!step_shadow(y, is_dosed ? dose : leak, h, &room, &margin)) {
                    break;
                }
                lowest = least_ahead(lowest, margin, room, SPARE_ROOM, ROOM_SCALE);
                if (step + 1 >= STEPS_PER_SAMPLE && shadow_depth(y) >= DEPTH_SLACK) {
                    return lowest;
                }
            }
            return minimum(lowest, -1.0);
        }
        """;

    public static void AddTo(CFile c, ShadowBody body, Exact sampleTime)
    {
        c.Add(CText.Comment(
            "---- The shadow: a pessimistic copy of the patient, which never eats ----",
            "",
            "Its coordinates y bound the patient's from below. They are " + (body is PadovaShadow
                ? "G_s, G_p - alpha*G_s and G_t - beta*G_s, and then I_p, X, I_1, I_d, I_l, S_1 and S_2, negated."
                : "the sensor's glucose s, then I, X and A, negated, and g - alpha*s.")
            + " gstc's proofs/guard.md has the theorem."));
        AddField(c, body);
        AddPlan(c, body, new(body, body.Field<Real>(number => number.ToDouble()), sampleTime));
        c.Function("The absolute value.", Size);
        c.Function("Lowering a coordinate is always sound, and keeps it from growing without end.", Capped);
        c.Function("No more than the exact start plus so many minutes of that rate.", Reached);
        c.Function("The first try at the end of a step.", FirstEnd);
        c.Function("Below both, and a little further, as that lowers the floor of other coordinates.", SecondEnd);
        c.Function("The same, but only a coordinate that had to be lowered goes further.", LaterEnd);
        c.Function("No more than the least of three exact values.", Least);
        c.Function("A look-ahead's result after one more step, in which room counts as glucose.", LeastAhead);
        c.Add(Steps);
    }

    private static void AddField(CFile c, ShadowBody body)
    {
        const string Y = "const double y[]", At = "const shadow_anchor *anchor";
        c.Group("The shadow's model. " + (body is PadovaShadow
            ? "MODEL has the patient's parameters, in the units of simglucose's table. "
            : "LOW and HIGH are the ends of the study's intervals, and a LAG is 1/tau. ")
            + "A GAIN is the share of a lift of the sensor that glucose gets. LAST is the corner of the last box, "
            + "in which the patient is safe for ever with the pump off.");
        var (field, size) = (c.Constants("SHADOW_", body.Field<Code>(number => number.ToDouble())), body.Start.Length);
        var y = Shadow<Code>.Of([.. Enumerable.Range(0, size).Select(k => Code.Variable($"y[{k}]"))]);
        var (anchor, rate) = (new Anchor<Code>(Of("action"), Of("glucose"), Of("inverse"), Of("share")), y);
        field.Floor(anchor, y, Code.Variable("dose"), ref rate);
        c.Add("""
            /* Where the floor is to be tight. Every value is sound. */
            typedef struct {
                double action, glucose, inverse, share;
            } shadow_anchor;
            """);
        c.Procedure(
            "A guess at an anchor.",
            "find_anchor",
            [Y, "shadow_anchor *anchor"],
            CFile.FieldsOf(field.Near(y)).Select(each => ($"anchor->{each.Name}", each.Value)));
        c.Procedure(
            "A patient who is at or above y in every coordinate, and at it in one, moves in that one at this rate or "
                + "faster, if they get no more than the dose.",
            "shadow_floor",
            [At, Y, "double dose", "double rate[]"],
            Enumerable.Range(0, size).Select(k => ($"rate[{k}]", rate[k])));
        c.Function("The floor holds where this is not negative.", "shadow_room", [At, Y], field.Room(anchor, y));
        c.Function("How far plasma glucose is above the limit, mg/dL.", "shadow_margin", [Y], field.Margin(y));
        c.Function(
            "Where this and the margin are not negative, the patient is safe for ever with the pump off.",
            "shadow_depth",
            [Y],
            field.Depth(y));

        static Code Of(string name) => Code.Variable("anchor->" + name);
    }

    private static void AddPlan(CFile c, ShadowBody body, ShadowPlan plan)
    {
        c.Group("The shadow's start, the direction in which it is lowered, and its steps in minutes.");
        c.Table("START", Used(body.StartInDoubles));
        c.Table("LOWERING", body.Lowering);
        c.Constant("SAMPLE_STEP", plan.SampleStep);
        c.Constant("LONGEST_STEP", plan.LongestStep);
        c.Constant("LIMIT", plan.Limit);
        c.Constant("SPARE_ROOM", plan.SpareRoom);
        c.Constant("ROOM_SCALE", plan.RoomScale);
        c.Count("STEPS_PER_SAMPLE", plan.StepsPerSample);
        c.Count("STEPS_AHEAD", plan.StepsAhead);
        c.Count("MOST_TRIES", ShadowPlan.MostTries);

        c.Group("Bounds on the rounding of the shadow's arithmetic, which hold up to the largest values.");
        c.Table("STEP_SLACK", Used(plan.Slack.Step));
        c.Constant("ROOM_SLACK", plan.Slack.Room);
        c.Constant("MARGIN_SLACK", plan.Slack.Margin);
        c.Constant("DEPTH_SLACK", plan.Slack.Depth);
        c.Table("LARGEST", Used(plan.Largest));
        var (action, glucose, inverse, share) = plan.LargestAnchor;
        c.Constants("LARGEST_", new Anchor<Code>(action, glucose, inverse, share));

        IEnumerable<double> Used(Coordinates y) =>
            Enumerable.Range(0, body.Start.Length).Select(k => Coordinates.AsShadow(y)[k].Value);
    }
}
