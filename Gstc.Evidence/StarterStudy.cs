using Gstc.Model;

namespace Gstc.Evidence;

/// <summary>A commented study that certifies, to start from.</summary>
public static class StarterStudy
{
    /// <summary>The study, as TOML.</summary>
    public static string Text => """
        # A study describes one closed loop: who the patients are, what they eat, what the device
        # can do and which gains it runs. Edit it, then run: gstc certify <this file>
        # Research software, not for therapy.
        # The patient is a row of constants that Kanderian, Weinzimer, Voskanyan and Steil (2009) fitted to
        # an adult with type 1 diabetes, and not the person. The spreads, meals, device and gains are ours.
        format = 1
        name = "Kanderian's subject 1 within 10%, with a pump and a sensor under the skin"
        glucose_unit = "mg/dL"   # or "mmol/L", for every glucose value here and in what gstc prints

        [safety]
        glucose = [70, 270]             # true glucose must never leave this range; [70, inf] claims no top
        require = ["glucose", "pump"]   # the claims that decide the verdict; "funnels" is the third

        # Bergman parameters. Most may be a number, [low, high] or { nominal, spread }.
        # A certificate covers every patient inside these intervals, and nobody else.
        [population]
        s_g = { nominal = 0.01108, spread = 0.1 }    # glucose effectiveness, 1/min
        p2 = { nominal = 0.0106, spread = 0.1 }      # decay of insulin action, 1/min
        p3 = { nominal = 8.597e-6, spread = 0.1 }    # gain from plasma insulin to its action, L/(mU min^2)
        n = 0.02041                                  # insulin clearance, 1/min
        g_b = { nominal = 120, spread = 0.05 }       # basal glucose
        i_b = { nominal = 10.95, spread = 0.1 }      # basal plasma insulin, mU/L
        insulin_lag = 47                             # absorption from under the skin, minutes
        v = 98.49                                    # insulin distribution volume, L
        v_g = 253                                    # glucose distribution volume, dL
        uptake = 0                                   # how fast glucose may also fall, as in exercise, per minute
        varies = "over-time"                         # or "between-patients": each keeps one set of values

        # Meals come unannounced. Each may be smaller than this, or stop being absorbed at any time.
        [meals]
        max_carbs = 60        # grams
        spacing = 240         # least minutes between the starts of two meals
        peak_time = 40        # minutes until a meal's rate peaks
        bioavailability = 1   # the share that reaches the blood
        grazing = 0           # grams an hour that may be eaten on top

        [device]
        sample_time = 5     # minutes between readings
        sensor_lag = 10     # minutes by which the glucose that the sensor sees trails that in the blood
        sensor_error = 10   # no reading is further than this from what the sensor sees
        pump_max = 144      # mU/min, which is 8.64 U/h
        pump_error = 0      # bound on delivered minus commanded insulin, mU/min

        # The observer estimates insulin from the doses given, with the nominal patient as its model.
        [estimator]
        kind = "observer"

        # The gains under test. To search for others: gstc tune <this file> --out tuned.toml
        [controller]
        ramp = [77, 191]     # readings over which the insulin action asked for rises from 0 to kappa1
        kappa1 = 0.0463      # the largest insulin action asked for, 1/min
        kappa2 = 7.9         # the largest plasma insulin above basal asked for, mU/L
        funnel_x = 0.00195   # the shortfall of insulin action that asks for all of kappa2, 1/min
        funnel_i = 11.6      # the shortfall of plasma insulin that asks for all of pump_max, mU/L

        # Free text for the report. It never changes a verdict.
        # [evidence]
        # device = "..."
        # question = "..."
        # context_of_use = "..."
        # author = "..."

        """;

    /// <summary>Writes the study to a new file.</summary>
    /// <exception cref="InputException">Something is at <paramref name="path"/> already, or it cannot be written.</exception>
    public static void Save(string path) => SaveNew(path, Text);

    internal static void SaveNew(string path, string text)
    {
        ArgumentNullException.ThrowIfNull(path);
        if (Path.Exists(path))
        {
            throw new InputException(null, "it exists already, and is left as it is", "Give the name of a new file.", path);
        }

        AtomicFile.Write(path, text);
    }
}
