namespace Gstc.Model;

/// <summary>The operations of <see cref="Code"/> that C lacks, without a library that could round otherwise.</summary>
internal static class ArithmeticInC
{
    /// <summary>Refuses to compile where the same text would give other bits, and turns off what it can.</summary>
    public const string Preamble = """
        #include <float.h>
        #include <stdint.h>

        /* The proof is about IEEE 754 doubles, with each operation rounded to nearest by itself. */
        #if FLT_RADIX != 2 || DBL_MANT_DIG != 53
        #error "double must have 64 bits"
        #endif
        #if FLT_EVAL_METHOD < 0 || FLT_EVAL_METHOD == 2
        #error "doubles must not be kept in wider registers: on x86, use -msse2 -mfpmath=sse"
        #endif
        #if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) \
            || defined(_M_FP_FAST) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
        #error "fast arithmetic changes the doses and loses NaN: compile without it"
        #endif
        #if defined(__GNUC__) && !defined(__clang__)
        #pragma GCC optimize("fp-contract=off", "peel-loops") /* the second only saves time */
        #elif defined(_MSC_VER) && !defined(__clang__)
        #pragma fp_contract(off)
        #else
        #pragma STDC FP_CONTRACT OFF
        #endif
        typedef char constants_must_be_doubles[sizeof(0.1) == sizeof(double) ? 1 : -1];
        """;

    public static void AddTo(CFile c)
    {
        c.Add("minimum", "static double minimum(double a, double b) { return a < b ? a : b; }");
        c.Add("maximum", "static double maximum(double a, double b) { return a > b ? a : b; }");
        c.Add("is_finite", "static int is_finite(double x) { return x >= -DBL_MAX && x <= DBL_MAX; }");
        c.Add("clamp_to_unit", """
            /* NaN becomes 0, which asks for no insulin. */
            static double clamp_to_unit(double x) { return x > 0.0 ? (x < 1.0 ? x : 1.0) : 0.0; }
            """);
        c.Add("whole_part", """
            /* The floor of a number that is not negative. From 2^52 on, every double is whole. */
            static double whole_part(double x) { return x < 4503599627370496.0 ? (double)(int64_t)x : x; }
            """);
        c.Add("shift_into_exponent", """
            /* 2^(k - 1023), for the whole number k in the lowest bits of x. */
            static double shift_into_exponent(double x)
            {
                union { double number; uint64_t bits; } both;
                both.number = x;
                both.bits <<= 52;
                return both.number;
            }
            """);
    }
}
