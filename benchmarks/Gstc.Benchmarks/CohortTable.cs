using Gstc.Model;

namespace Gstc.Benchmarks;

/// <summary>Draws a cohort for <c>examples/population-50g.toml</c>. A larger one begins with the smaller.</summary>
internal static class CohortTable
{
    /// <summary>S_G, P2 and P3 are uniform within <paramref name="percent"/> of the nominal patient's, and n, G_b and I_b within half of that.</summary>
    public static void Write(int size, int percent, TextWriter output)
    {
        var (random, csv) = (new SeededRandom(1), new CsvWriter(output));
        csv.Row("id", "s_g", "p2", "p3", "n", "g_b", "i_b");
        for (var patient = 1; patient <= size; patient++)
        {
            csv.Row($"p{patient}", Draw(0.028, 1, 5), Draw(0.025, 1, 5), Draw(1.3e-5, 1, 8), Draw(5.0 / 54, 0.5, 4), Draw(100, 0.5, 1), Draw(15, 0.5, 2));
        }

        double Draw(double nominal, double share, int decimals) => Math.Round(nominal * (1 + (share * percent / 100 * random.Uniform(-1, 1))), decimals);
    }
}
