using Gstc.Model;
using Gstc.Trials;

namespace Gstc.Evidence;

/// <summary>The text of the study that a fit gives, with comments that say which numbers came from the log and which did not.</summary>
internal static class FittedStudy
{
    /// <exception cref="InputException">A number is beyond a study's limits.</exception>
    public static string Write(string name, PumpLog log, Calibration fit, Widening widening)
    {
        var text = Tables(name, log.GlucoseUnit, widening);
        var record = new FitRecord(
            name,
            log.Content.Hash,
            Days: Math.Round(fit.Log.Minutes / Calibration.Day, 1),
            Math.Round(100 * fit.Error, 1),
            Math.Round(100 * fit.HeldOutError, 1),
            Math.Round(100 * fit.ConstantError, 1),
            widening.Covered,
            widening.MissedLows.Count,
            fit.Log.AssumedMeals.Count,
            FitRecord.Fingerprint(Study.ParseForTuning(text).Study));
        return text + "# For the report. Errors and shares are in per cent. It never changes a verdict.\n" + StudyWriter.Table(FitTable.Header, FitTable.Entries(record));
    }

    private static string Tables(string name, GlucoseUnit unit, Widening widening)
    {
        var p = widening.Population;
        var low = unit == GlucoseUnit.MmolPerL ? "3.9" : "70";
        return $"""
            # A study that gstc fit made of one person's log. It has no gains yet.
            # To find them: gstc tune <this file> --out tuned.toml
            # A certificate for it is about this model of the days in the log. It does not
            # cover illness, hard exercise, a failing pump or sensor, or any later change.
            # Research software, not for therapy.
            format = 1
            name = {StudyWriter.Text($"Fitted to {name}")}
            glucose_unit = "{unit.Symbol()}"

            [safety]
            glucose = [{low}, inf]   # never below this; no top is claimed

            # Fitted, and widened for the misfit. A log cannot tell the three lags apart, or
            # p3 from v, so only the patient as a whole means anything. Change none alone.
            [population]
            {Key("s_g", Interval(p.SG, widening.Spread, Quantity.Effectiveness), "glucose effectiveness, 1/min")}
            {Key("p2", Number(p.P2.Low, Quantity.RateConstant), "1/min: the middle lag")}
            {Key("p3", $"[{Number(p.P3.Low, Quantity.ActionGain)}, {Number(p.P3.High, Quantity.ActionGain)}]", "the gain of insulin")}
            {Key("n", Number(p.N.Low, Quantity.RateConstant), "1/min: the longest lag")}
            {Key("insulin_lag", $"{p.InsulinLag}", "minutes: the shortest")}
            {Key("g_b", Interval(p.GB, widening.Spread / 2, Quantity.BasalGlucose), "glucose at rest")}
            {Key("i_b", Interval(p.IB, widening.Spread, Quantity.BasalInsulin), "basal plasma insulin, mU/L")}
            {Key("v", Number(p.V, Quantity.Volume), "L: n * i_b * v is the basal rate")}
            {Key("v_g", $"\"{p.GlucoseVolume} dL\"", "what a meal spreads through")}
            {Key("uptake", Number(p.Uptake, Quantity.Uptake), "a further fall in glucose a minute")}

            # Meals come unannounced, may be smaller and may stop at once. There is no
            # spacing, so they may also be as close as they like while their rates add up
            # to no more than the peak of this one. Those in the log did.
            [meals]
            max_carbs = {widening.MaxCarbs}
            {Key("peak_time", Number(widening.PeakTime, Quantity.PeakTime), "fitted, minutes")}
            {Key("bioavailability", "1", "v_g stands for the share absorbed")}

            # Put in your own sample_time and pump_max. Do not lower the sensor's figures:
            # the fit rests on its lag, and its error covers the misfit too.
            [device]
            {Key("sample_time", "5", "minutes between readings")}
            {Key("sensor_lag", $"{FreeRun.SensorLag}", "minutes")}
            {Key("sensor_error", Number(widening.SensorError, Quantity.GlucoseError), "the most that a reading is wrong")}
            {Key("pump_max", $"{PumpMax(widening)}", "mU/min")}

            [estimator]
            kind = "observer"


            """;

        string Interval(Bounds bounds, Exact spread, Quantity quantity) => $"{{ nominal = {Number(bounds.Nominal, quantity)}, spread = {spread} }}";

        string Number(Exact value, Quantity quantity) => quantity.WriteShort(value, unit);

        static string Key(string key, string value, string comment) => $"{$"{key} = {value}",-43} # {comment}";
    }

    /// <summary>The paper's pump, unless that is little more than this patient's basal rate.</summary>
    private static int PumpMax(Widening widening) => Math.Max(144, (int)Math.Ceiling(4 * widening.Model.Basal));
}
