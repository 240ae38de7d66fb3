using Gstc.Model;

namespace Gstc.Trials;

/// <summary>
/// A model fitted to a whole log, and a test of that fit: each third of the days is predicted by a model that is fitted to the others.
/// An error is the root mean square of the logarithm of prediction over reading, which for small errors is a share of the reading.
/// </summary>
internal sealed class Calibration
{
    public const int Day = 1440;

    private const int Folds = 3;

    /// <summary>The log must have readings on two days at least. <paramref name="plain"/> is its own grid.</summary>
    public Calibration(PumpLog given, LogGrid plain, CancellationToken cancellation)
    {
        var (log, whole, fit) = (
            from meals in UnloggedMeals.Guesses(given.Rows)
            let grid = meals.Count == 0 ? plain : new LogGrid(given, meals)
            let squares = new LeastSquares(grid, [.. Enumerable.Range(0, grid.Readings.Count)], cancellation)
            select (grid, squares, best: squares.Search())).MinBy(guess => guess.squares.Squares(guess.best));
        Log = log;
        int[] all = [.. Enumerable.Range(0, log.Readings.Count)];
        Model = whole.ModelAt(fit);
        EffectError = whole.EffectError(fit);
        Fitted = FreeRun.Predict(log, [Model.Runner], cancellation)[0];

        HeldOut = new double[all.Length];
        Constant = new double[all.Length];
        Parallel.ForEach(FoldsOf(all), new() { CancellationToken = cancellation }, held =>
        {
            int[] seen = [.. all[..held[0]], .. all[(held[^1] + 1)..]];
            var rest = new LeastSquares(log, seen, cancellation);
            var predicted = FreeRun.Predict(log, [rest.ModelAt(rest.Descend(fit)).Runner], cancellation)[0];
            Array.Copy(predicted, held[0], HeldOut, held[0], held.Length);
            Array.Fill(Constant, Math.Exp(seen.Average(k => Math.Log(log.Readings[k].Glucose))), held[0], held.Length);
        });

        Error = ErrorOf(Fitted);
        HeldOutError = ErrorOf(HeldOut);
        ConstantError = ErrorOf(Constant);
    }

    /// <summary>The log with the guess at its <see cref="UnloggedMeals"/> that fits best.</summary>
    public LogGrid Log { get; }

    public FittedModel Model { get; }

    /// <summary>At each reading: the model's glucose, that of the model which did not see it, and the constant that fits the days which that one saw.</summary>
    public double[] Fitted { get; }

    /// <inheritdoc cref="Fitted"/>
    public double[] HeldOut { get; }

    /// <inheritdoc cref="Fitted"/>
    public double[] Constant { get; }

    public double Error { get; }

    public double HeldOutError { get; }

    public double ConstantError { get; }

    /// <summary>The standard error of what a bolus does, as a share of it.</summary>
    public double EffectError { get; }

    /// <summary>Runs of whole days with about as many readings each.</summary>
    private int[][] FoldsOf(int[] readings)
    {
        var days = readings.GroupBy(k => (int)(Log.Readings[k].Minute / Day)).ToList();
        var folds = days.GroupBy(day => (day.First() + (day.Count() / 2L)) * Folds / readings.Length);
        return [.. folds.Select(fold => fold.SelectMany(day => day).ToArray())];
    }

    private double ErrorOf(double[] predicted) => Math.Sqrt(predicted.Select((value, k) => LeastSquares.Miss(value, Log.Readings[k].Glucose)).Average(miss => miss * miss));
}
