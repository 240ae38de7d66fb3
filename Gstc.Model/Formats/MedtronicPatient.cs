using System.Globalization;
using System.Numerics;

namespace Gstc.Model;

/// <summary>
/// A patient of the Medtronic Virtual Patient model, for a pump rate u in mU/min:
/// τ1·I_sc' = 1000·u/C_I − I_sc, τ2·I_p' = I_sc − I_p, I_eff' = p2·(S_I·I_p − I_eff) and g' = EGP − (GEZI + I_eff)·g + D.
/// </summary>
/// <param name="Clearance">C_I, mL/min.</param>
/// <param name="Tau1">τ1, minutes.</param>
/// <param name="Tau2">τ2, minutes.</param>
/// <param name="GlucoseVolume">V_G, dL. All of a meal reaches it.</param>
/// <param name="P2">p2, 1/min.</param>
/// <param name="Production">EGP, mg/dL/min.</param>
/// <param name="Effectiveness">GEZI, 1/min.</param>
/// <param name="Sensitivity">S_I, mL/µU/min, which is L/mU/min.</param>
internal sealed record MedtronicPatient(
    Exact Clearance, Exact Tau1, Exact Tau2, Exact GlucoseVolume, Exact P2, Exact Production, Exact Effectiveness, Exact Sensitivity)
{
    private const int VolumeDigits = 6;
    private const int EnclosureDigits = 12;

    /// <summary>Shorter fractions stay within <see cref="Quantity.MaxDigits"/> when they are rescaled to a device's volume and averaged in a group.</summary>
    private static readonly BigInteger TooLong = BigInteger.Pow(10, 18);

    /// <summary>
    /// The same patient in a study's terms, on the basal rate that rests at <paramref name="basalGlucose"/>. Rest needs GEZI + S_I·I_b = EGP/G_b,
    /// which is S_G. With I = I_sc − I_b and A = I_eff − S_I·I_b, glucose follows g' = −S_G·(g − G_b) − A·g + D, and A is S_I·I after the lags
    /// 1/p2 and τ2, whose order does not matter while they are constant.
    /// </summary>
    /// <exception cref="InputException">No basal rate exists, or a value is beyond a study's limits.</exception>
    public Population In(Study study, Exact basalGlucose)
    {
        var sG = Production / basalGlucose;
        if (sG <= Effectiveness)
        {
            throw NoBasalRate(sG, study.GlucoseUnit);
        }

        // V can be no interval, so P3 and I_b make up for its rounding: glucose depends on the three through P3/V and I_b·V alone.
        var exactVolume = Clearance * Tau1 / 1000;
        var volume = SignificantDigits.Nearest(exactVolume, VolumeDigits);
        var p3 = P2 * Sensitivity * volume / exactVolume;
        var iB = (sG - Effectiveness) / Sensitivity * exactVolume / volume;
        return new(Enclosed(sG), Enclosed(P2), Enclosed(p3), Enclosed(1 / Tau1), basalGlucose, Enclosed(iB), volume, study.Population.Varies)
        {
            InsulinLag = Tau2,

            // A gram adds 1000·f/v_g to glucose, which must be 1000/V_G.
            GlucoseVolume = GlucoseVolume * study.Meals.Bioavailability,
        };
    }

    /// <summary>The value itself, or if it is too long, an interval that holds it.</summary>
    private static Bounds Enclosed(Exact value) =>
        value.Value.Numerator < TooLong && value.Value.Denominator < TooLong ? value : SignificantDigits.Outward(value, EnclosureDigits);

    private static string Brief(Exact value) => value.ToDouble().ToString("g4", CultureInfo.InvariantCulture);

    private InputException NoBasalRate(Exact sG, GlucoseUnit unit) => new(
        null,
        $"no basal rate exists, as EGP/G_b = {Brief(sG)} is not above GEZI = {Brief(Effectiveness)} a minute: "
            + $"with no insulin at all, glucose rests at {Brief(Production / Effectiveness / unit.InMgPerDl())} {unit.Symbol()}",
        "Give the patient a g_b below that, or check EGP and GEZI and their units.");
}
