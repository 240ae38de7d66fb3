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
        format = 1
        name = "Adults within 10% of average, 50 g meals"
        glucose_unit = "mg/dL"   # or "mmol/L", for every glucose value here and in what gstc prints

        [safety]
        glucose = [70, 180]             # true glucose must never leave this range
        require = ["glucose", "pump"]   # the claims that decide the verdict; "funnels" is the third

        # Bergman parameters. Each is a number, [low, high] or { nominal, spread }.
        # A certificate covers every patient inside these intervals, and nobody else.
        [population]
        s_g = { nominal = 0.028, spread = 0.1 }   # glucose effectiveness, 1/min; far lower in type 1 diabetes
        p2 = { nominal = 0.025, spread = 0.1 }    # decay of insulin action, 1/min
        p3 = { nominal = 1.3e-5, spread = 0.1 }   # gain from plasma insulin to its action, L/(mU min^2)
        n = { nominal = "5/54", spread = 0.05 }   # insulin clearance, 1/min
        g_b = { nominal = 100, spread = 0.05 }    # basal glucose
        i_b = { nominal = 15, spread = 0.05 }     # basal plasma insulin, mU/L
        v = 12                                    # insulin distribution volume, L
        varies = "over-time"                      # or "between-patients": each keeps one set of values

        # Meals may raise glucose as fast as this one does at its peak, at any time and for any length of time.
        # Meals that overlap add up, and it is their sum that must stay below the bound.
        [meals]
        max_carbs = 50   # grams

        [device]
        sample_time = 5     # minutes between readings
        sensor_error = 10   # no reading is further than this from true glucose
        pump_max = 144      # mU/min, which is 8.64 U/h
        pump_error = 0      # bound on delivered minus commanded insulin, mU/min

        # The observer estimates insulin from the doses given, with the nominal patient as its model.
        [estimator]
        kind = "observer"

        # The gains under test. To search for others: gstc tune <this file> --out tuned.toml
        [controller]
        ramp = [110, 172]   # readings over which the insulin action asked for rises from 0 to kappa1
        kappa1 = 0.0167     # the largest insulin action asked for, 1/min
        kappa2 = 127        # the largest plasma insulin above basal asked for, mU/L
        funnel_x = 0.0102   # the shortfall of insulin action that asks for all of kappa2, 1/min
        funnel_i = 91       # the shortfall of plasma insulin that asks for all of pump_max, mU/L

        # Free text for the report. It never changes a verdict.
        # [evidence]
        # device = "..."
        # question = "..."
        # context_of_use = "..."
        # author = "..."

        """;

    /// <summary>Writes the study to a new file.</summary>
    /// <exception cref="InputException">Something is at <paramref name="path"/> already, or it cannot be written.</exception>
    public static void Save(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        if (Path.Exists(path))
        {
            throw new InputException(null, "it exists already, and is left as it is", "Give the name of a new file.", path);
        }

        AtomicFile.Write(path, Text);
    }
}
