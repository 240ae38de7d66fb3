namespace Gstc.Trials;

/// <summary>Minimises ½·xᵀHx + cᵀx over a box, for a positive definite H, by the primal active-set method.</summary>
internal static class BoxQp
{
    /// <summary>
    /// Moves <paramref name="x"/>, which must start in the box, to the minimum. <paramref name="hessian"/> is row by row.
    /// Every iterate is in the box and no worse than the last. False if rounding kept the method from ending.
    /// </summary>
    public static bool Solve(ReadOnlySpan<double> hessian, ReadOnlySpan<double> linear, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, Span<double> x)
    {
        var n = x.Length;
        Span<bool> held = stackalloc bool[n];
        Span<int> free = stackalloc int[n];
        Span<double> step = stackalloc double[n];
        Span<double> factor = stackalloc double[n * n];
        for (var i = 0; i < n; i++)
        {
            held[i] = x[i] <= lower[i] || x[i] >= upper[i];
        }

        for (var iteration = 0; iteration < 20 * n; iteration++)
        {
            var count = 0;
            for (var i = 0; i < n; i++)
            {
                if (!held[i])
                {
                    (free[count], step[count]) = (i, -linear[i] - Dot(hessian.Slice(i * n, n), x));
                    count++;
                }
            }

            if (!SolveCholesky(hessian, n, free[..count], factor, step))
            {
                return false;
            }

            var (length, blocking) = (1.0, -1);
            for (var k = 0; k < count; k++)
            {
                var room = ((step[k] > 0 ? upper[free[k]] : lower[free[k]]) - x[free[k]]) / step[k];
                (length, blocking) = step[k] != 0 && room < length ? (room, k) : (length, blocking);
            }

            for (var k = 0; k < count; k++)
            {
                x[free[k]] = Math.Clamp(x[free[k]] + (length * step[k]), lower[free[k]], upper[free[k]]);
            }

            if (blocking >= 0)
            {
                var i = free[blocking];
                (x[i], held[i]) = (step[blocking] > 0 ? upper[i] : lower[i], true);
                continue;
            }

            // At the minimum of this face. Release the bound whose variable would move furthest into the box, if any would.
            var (furthest, release) = (1e-9, -1);
            for (var i = 0; i < n; i++)
            {
                if (held[i] && lower[i] < upper[i])
                {
                    var move = (-linear[i] - Dot(hessian.Slice(i * n, n), x)) / hessian[(i * n) + i] * (x[i] <= lower[i] ? 1 : -1);
                    (furthest, release) = move > furthest ? (move, i) : (furthest, release);
                }
            }

            if (release < 0)
            {
                return true;
            }

            held[release] = false;
        }

        return false;
    }

    /// <summary>Replaces <paramref name="b"/> by the solution of H·y = b on the <paramref name="free"/> rows and columns.</summary>
    private static bool SolveCholesky(ReadOnlySpan<double> hessian, int n, ReadOnlySpan<int> free, Span<double> factor, Span<double> b)
    {
        for (var i = 0; i < free.Length; i++)
        {
            var row = factor.Slice(i * n, i + 1);
            for (var j = 0; j <= i; j++)
            {
                var rest = hessian[(free[i] * n) + free[j]] - Dot(row[..j], factor.Slice(j * n, j));
                row[j] = j < i ? rest / factor[(j * n) + j] : Math.Sqrt(rest);
            }

            b[i] = (b[i] - Dot(row[..i], b)) / row[i];
            if (!double.IsFinite(b[i]))
            {
                return false;
            }
        }

        for (var i = free.Length - 1; i >= 0; i--)
        {
            b[i] /= factor[(i * n) + i];
            for (var j = 0; j < i; j++)
            {
                b[j] -= factor[(i * n) + j] * b[i];
            }
        }

        return true;
    }

    private static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var sum = 0.0;
        for (var k = 0; k < left.Length; k++)
        {
            sum += left[k] * right[k];
        }

        return sum;
    }
}
