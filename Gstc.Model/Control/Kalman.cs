using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Model;

/// <summary>A filter's estimate of (g, X, I), and its covariance Σ.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly record struct Moments<T>(T G, T X, T I, T GG, T GX, T GI, T XX, T XI, T II);

/// <summary>The arithmetic of the extended Kalman filter. Each noise is a variance, over one sample.</summary>
internal readonly record struct Kalman<T>(Bergman<T> Model, T SampleTime, T NoiseG, T NoiseX, T NoiseI, T NoiseReading)
    where T : IReal<T>
{
    /// <summary>Σ ← (1 − KH)·Σ·(1 − KH)ᵀ + K·R·Kᵀ with H = [1 0 0], written out.</summary>
    [MethodImpl(AggressiveInlining)]
    public Moments<T> Update(in Moments<T> s, T reading)
    {
        var (r, two) = (NoiseReading, T.FromInteger(2));
        var total = (s.GG + r).Named("total");
        var (kG, kX, kI) = ((s.GG / total).Named("k_g"), (s.GX / total).Named("k_x"), (s.GI / total).Named("k_i"));
        var (innovation, kept) = ((reading - s.G).Named("innovation"), (T.FromInteger(1) - kG).Named("kept"));
        return new(
            G: s.G + (kG * innovation),
            X: s.X + (kX * innovation),
            I: s.I + (kI * innovation),
            GG: (kept * kept * s.GG) + (kG * kG * r),
            GX: (kept * (s.GX - (kX * s.GG))) + (kG * kX * r),
            GI: (kept * (s.GI - (kI * s.GG))) + (kG * kI * r),
            XX: s.XX - (two * kX * s.GX) + (kX * kX * total),
            XI: s.XI - (kX * s.GI) - (kI * s.GX) + (kX * kI * total),
            II: s.II - (two * kI * s.GI) + (kI * kI * total));
    }

    /// <summary>Euler's step, and Σ ← F·Σ·Fᵀ + Q with the Jacobian F = [a b 0; 0 c d; 0 0 e].</summary>
    [MethodImpl(AggressiveInlining)]
    public Moments<T> Predict(in Moments<T> s, T rate)
    {
        var (now, one) = (new State<T>(s.G, s.X, s.I), T.FromInteger(1));
        var next = now.After(SampleTime, Model.Rate(now, T.FromInteger(0), rate));
        var (a, b) = ((one - (SampleTime * (Model.SG + s.X))).Named("a"), (-SampleTime * s.G).Named("b"));
        var (c, d) = ((one - (SampleTime * Model.P2)).Named("c"), (SampleTime * Model.P3).Named("d"));
        var e = (one - (SampleTime * Model.N)).Named("e");
        var (gg, gx) = (((a * s.GG) + (b * s.GX)).Named("f_gg"), ((a * s.GX) + (b * s.XX)).Named("f_gx"));
        var gi = ((a * s.GI) + (b * s.XI)).Named("f_gi");
        var (xx, xi) = (((c * s.XX) + (d * s.XI)).Named("f_xx"), ((c * s.XI) + (d * s.II)).Named("f_xi"));
        return new(
            next.G,
            next.X,
            next.I,
            GG: (a * gg) + (b * gx) + NoiseG,
            GX: (c * gx) + (d * gi),
            GI: e * gi,
            XX: (c * xx) + (d * xi) + NoiseX,
            XI: e * xi,
            II: (e * e * s.II) + NoiseI);
    }

    public Kalman<TOther> Select<TOther>(Func<T, TOther> convert)
        where TOther : IReal<TOther> => new(
        Model.Select(convert),
        convert(SampleTime),
        convert(NoiseG),
        convert(NoiseX),
        convert(NoiseI),
        convert(NoiseReading));
}
