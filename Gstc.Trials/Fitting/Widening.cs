using Gstc.Model;

namespace Gstc.Trials;

/// <summary>
/// A population about a fitted model that is wide enough for its misfit. The spreads follow from the fit's errors. The uptake is then raised
/// until the lowest patients, on the log's own insulin and meals, come down to nearly every reading.
/// </summary>
/// <remarks>The constants here were chosen by trying logs of the UVA/Padova adults.</remarks>
internal sealed class Widening
{
    /// <summary>No log that needs more uptake than this is explained, mg/dL/min.</summary>
    public const double MostUptake = 1.28;

    /// <summary>A reading counts as reached if it is no further below, mg/dL.</summary>
    public const int Tolerance = 15;

    /// <summary>The share of the readings that must be reached. A real sensor has outliers that no bound holds.</summary>
    private const double Coverage = 0.995;

    private const int Digits = 4, UptakeSteps = 128;

    /// <summary>
    /// The minutes that the two shorter lags reach together. A fit can make insulin look quicker than it is, and gains that count on that overshoot.
    /// In the ten adults of Kanderian, Weinzimer, Voskanyan and Steil (2009) the sum is 51 at least.
    /// </summary>
    private const double LeastDelay = 50;

    /// <summary>About two standard deviations of a usual sensor's noise, mg/dL.</summary>
    private const double LeastSensorError = 25;

    /// <summary>
    /// The share by which insulin may act more strongly still. In the model its effect shrinks with glucose, but that on the liver does not,
    /// so a fit to mostly high readings understates it near the low limit.
    /// </summary>
    private const double StrongerWhenLow = 0.2;

    private const double LeastSpread = 0.1;

    /// <summary>The error that a good sensor's noise alone causes. The study's bound on the sensor stands for it, not the spreads.</summary>
    private const double SensorNoise = 0.07;

    /// <summary>A study that rests outside these, mg/dL, is described about another basal rate, since the law only corrects a rest that is near its aim.</summary>
    private const double LowestRest = 100, HighestRest = 200;

    private readonly LogGrid log;
    private readonly double lowLimit;
    private readonly Absorption absorption;
    private readonly CancellationToken cancellation;

    /// <summary>Its numbers are short in <paramref name="unit"/>.</summary>
    /// <exception cref="InputException">A number is beyond a study's limits.</exception>
    public Widening(Calibration calibration, GlucoseUnit unit, CancellationToken cancellation)
    {
        log = calibration.Log;
        lowLimit = ConsensusBands.Of(unit).Low;
        this.cancellation = cancellation;
        Model = calibration.Model.RestingAt(Math.Clamp(calibration.Model.GB, LowestRest, HighestRest));
        InputException.Unless(Model.Basal > 0, "population.i_b", "no basal rate holds the fitted patient at rest", "Check the basal rates of the log.");

        var misfit = Math.Sqrt(Math.Max(0, (calibration.HeldOutError * calibration.HeldOutError) - (SensorNoise * SensorNoise)));
        Spread = WholePercent(Math.Max(LeastSpread, misfit));
        GainExcess = Exact.Max(Spread, WholePercent(1.5 * calibration.EffectError)) + StrongerWhenLow;
        PeakTime = (int)Math.Round(Model.PeakTime);
        SensorError = SignificantDigits.Up(unit.FromMgPerDl(Math.Max(LeastSensorError, 2 * ScatterWhereLow(calibration))), 2) * unit.InMgPerDl();

        var (patient, scale) = (Model.Runner.Patient, unit.InMgPerDl());
        var population = new Population(
            Bounds.Around(Short(patient.SG), Spread),
            Short(patient.P2),
            new(Short(patient.P3 * (1 - Spread).ToDouble()), Short(patient.P3 * (1 + GainExcess).ToDouble())),
            Short(patient.N),
            Bounds.Around(Short(unit.FromMgPerDl(patient.GB)) * scale, Spread / 2),
            Bounds.Around(Short(patient.IB), Spread),
            Short(patient.V));

        var lag = new Bounds(Short(patient.InsulinLag), Short(Math.Max(patient.InsulinLag, LeastDelay - Model.Lags[1])));
        Population = population with { InsulinLag = lag, GlucoseVolume = Short(Model.GlucoseVolume) };
        absorption = new(PeakTime, 1000, Population.GlucoseVolume.ToDouble());

        var uptake = LeastUptake();
        Population = Population with { Uptake = SignificantDigits.Up(uptake / scale, 2) * scale };
        Lowest = LowestRun(Population.Uptake.ToDouble());
        MaxCarbs = LargestMeal();
    }

    /// <summary>The fitted model about the basal rate that the population has.</summary>
    public FittedModel Model { get; }

    public Population Population { get; }

    /// <summary>Of S_G and I_b, and of P3 downwards. G_b has half of it.</summary>
    public Exact Spread { get; }

    /// <summary>How far P3 may be above the fit: the spread or one and a half standard errors of what a bolus does, and <see cref="StrongerWhenLow"/>.</summary>
    public Exact GainExcess { get; }

    /// <summary>Minutes.</summary>
    public int PeakTime { get; }

    /// <summary>At least twice the readings' scatter about the fit, mg/dL. A log cannot tell the sensor's error from the model's, so the misfit counts as both.</summary>
    public Exact SensorError { get; }

    /// <summary>The meal, in steps of 5 g, whose peak rate the log's meals together never pass.</summary>
    public int MaxCarbs { get; }

    /// <summary>At each reading, the least that the sensor sees in two of the population's most sensitive patients.</summary>
    public double[] Lowest { get; }

    /// <summary>False if even the most uptake leaves too many readings, or a lasting low, out of reach.</summary>
    public bool IsWideEnough => Suffices(Lowest);

    /// <summary>The per cent of the readings that are reached, rounded down to a tenth.</summary>
    public double Covered => Math.Floor(1000 * ShareReached(Lowest)) / 10;

    /// <summary>The readings below the low limit that are not reached, or that lie where the model was not held against the log.</summary>
    public IReadOnlyList<LoggedReading> MissedLows =>
        [.. log.Readings.Where((reading, k) => !Reaches(Lowest[k], reading)).Concat(log.Unused).Where(reading => reading.Glucose < lowLimit)];

    private static bool Reaches(double lowest, LoggedReading reading) => lowest - Tolerance <= reading.Glucose;

    private static Exact Short(double value) => SignificantDigits.Nearest(value, Digits);

    private static Exact WholePercent(double share) => (Exact)(int)Math.Ceiling((100 * share) - 1e-9) / 100;

    /// <summary>The root mean square of reading less fit, over the half of the time in which the fit is lowest. An error does most harm there.</summary>
    private static double ScatterWhereLow(Calibration calibration)
    {
        var misses = calibration.Fitted.Zip(calibration.Log.Readings).OrderBy(pair => pair.First).Select(pair => pair.Second.Glucose - pair.First);
        return Math.Sqrt(misses.Take((calibration.Fitted.Length + 1) / 2).Average(miss => miss * miss));
    }

    private Exact LeastUptake()
    {
        var (tooFew, enough) = (-1, UptakeSteps);
        while (enough - tooFew > 1)
        {
            var middle = (tooFew + enough) / 2;
            (tooFew, enough) = Suffices(LowestRun(middle * MostUptake / UptakeSteps)) ? (tooFew, middle) : (middle, enough);
        }

        return (Exact)MostUptake * enough / UptakeSteps;
    }

    /// <summary>A high S_G is the lower above rest, and a low one below it.</summary>
    private double[] LowestRun(double uptake)
    {
        var p = Population;
        Runner[] runners = [.. new[] { p.SG.Low, p.SG.High }.Select(sG => new Runner(p.With(sG, p3: p.P3.High, gB: p.GB.Low, iB: p.IB.Low, insulinLag: p.InsulinLag.Low).Nominal, absorption, uptake))];
        var runs = FreeRun.Predict(log, runners, cancellation);
        return [.. runs[0].Zip(runs[1], Math.Min)];
    }

    /// <summary>A low that lasts long enough to be an event is never passed over as an outlier.</summary>
    private bool Suffices(double[] lowest)
    {
        double? lowSince = null;
        foreach (var (k, reading) in log.Readings.Index())
        {
            lowSince = reading.Glucose < lowLimit && !Reaches(lowest[k], reading) ? lowSince ?? reading.Minute : null;
            if (reading.Minute - lowSince >= ConsensusBands.EventMinutes)
            {
                return false;
            }
        }

        return ShareReached(lowest) >= Coverage;
    }

    private double ShareReached(double[] lowest) => (double)lowest.Where((seen, k) => Reaches(seen, log.Readings[k])).Count() / lowest.Length;

    private int LargestMeal()
    {
        // The grid may step over a peak, which the hundredth makes up for.
        var highest = 0.0;
        foreach (var stretch in log.Stretches)
        {
            var gut = new Gut<Real>(LogGrid.Step);
            gut.Seat(0, absorption);
            foreach (var grams in stretch.Carbs.Concat(new double[(int)(PeakTime / LogGrid.Step) + 1]))
            {
                gut.Eat(grams);
                highest = Math.Max(highest, gut.Step(0).End.Value);
            }
        }

        return 5 * (int)Math.Ceiling(1.01 * highest / absorption.Rate(5, PeakTime));
    }
}
