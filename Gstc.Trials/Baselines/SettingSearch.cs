using System.Globalization;
using Gstc.Model;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace Gstc.Trials;

/// <summary>Finds settings of low cost: seeded random points over the settings' logarithmic ranges, then Nelder-Mead from the best.</summary>
internal static class SettingSearch
{
    /// <summary>About how often the cost is evaluated.</summary>
    public const int Evaluations = RandomPoints + (Restarts * StepsPerRestart);

    private const int RandomPoints = 60, Restarts = 2, StepsPerRestart = 120;

    /// <summary>The best values tried. Each has three significant digits, so what is written down is what was tried.</summary>
    public static double[] Minimise(IReadOnlyList<Setting> settings, Func<double[], double> cost)
    {
        var (best, least) = (CreateVector.Dense<double>(settings.Count), double.PositiveInfinity);
        var random = new SeededRandom(1UL);
        for (var k = 0; k < RandomPoints; k++)
        {
            Try(CreateVector.Dense(settings.Count, _ => Math.Asin(random.Uniform(-1, 1))));
        }

        for (var k = 0; k < Restarts; k++)
        {
            try
            {
                NelderMeadSimplex.Minimum(ObjectiveFunction.Value(Try), best, CreateVector.Dense(settings.Count, 0.3), 1e-6, StepsPerRestart);
            }
            catch (MaximumIterationsException)
            {
                // The budget is spent; Try has kept the best point.
            }
        }

        return Values(best);

        double Try(Vector<double> point)
        {
            var tried = cost(Values(point));
            (best, least) = tried < least ? (point.Clone(), tried) : (best, least);
            return tried;
        }

        // The sine folds the whole line into each range, so the simplex needs no bounds.
        double[] Values(Vector<double> point) => [.. settings.Select((setting, k) => double.Parse(
            (setting.Low * Math.Pow(setting.High / setting.Low, (1 + Math.Sin(point[k])) / 2)).ToString("g3", CultureInfo.InvariantCulture),
            CultureInfo.InvariantCulture))];
    }
}
