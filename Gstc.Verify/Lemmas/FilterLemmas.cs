using Gstc.Model;

namespace Gstc.Verify;

/// <summary>The algebra with which the checker bounds the Kalman filter.</summary>
internal static class FilterLemmas
{
    private static readonly Bergman<Term> Plant = new(V("S_G"), 0, 0, 0, V("G_b"), 0, 1);
    private static readonly Bergman<Term> Model = new(V("model_S_G"), 0, 0, 0, V("model_G_b"), 0, 1);

    public static IEnumerable<Obligation> All => [Update(), Error(), Surprise()];

    private static Obligation Update()
    {
        // Any covariance can be written by its gains and by GG + R, which leaves nothing to divide.
        var (gainG, gainX, gainI) = (V("k_G"), V("k_X"), V("k_I"));
        var (total, xi) = (V("GG_plus_R"), V("XI"));
        var (gg, gx, gi) = (gainG * total, gainX * total, gainI * total);
        var kept = 1 - gainG;
        var noise = kept * total;
        var ofGlucose = (((1 - gainG) * (1 - gainG) * gg) + (gainG * gainG * noise)).IsEqualTo(noise * (1 - kept));
        var withGlucose = (((1 - gainG) * (gx - (gainX * gg))) + (gainG * gainX * noise)).IsEqualTo(kept * gx);
        var ofOthers = (xi - (gainX * gi) - (gainI * gx) + (gainX * gainI * total)).IsEqualTo(xi - (gainX * gi));
        return Lemma(
            "update",
            "Joseph's form with the filter's own gain, for GG, for GX and for XI. GI is like GX, and XX and II are like XI.",
            [],
            ofGlucose & withGlucose & ofOthers);
    }

    private static Obligation Error()
    {
        var (g, believed, reading) = (V("g"), V("g_hat"), V("y"));
        var (gain, xHat, minutes, next) = (V("k_G"), V("X_hat"), V("T"), V("g_next"));
        var updated = believed + (gain * (reading - believed));
        var surprise = next - Predict(g);
        var afterUpdate = (g - updated).IsEqualTo(((1 - gain) * (g - believed)) - (gain * (reading - g)));
        var afterPrediction = (next - Predict(believed)).IsEqualTo(surprise + ((1 - (minutes * (Model.SG + xHat))) * (g - believed)));
        return Lemma("error", "The filter's error in glucose after an update, and after a prediction.", [], afterUpdate & afterPrediction);

        Term Predict(Term from) => from + (minutes * Model.GlucoseRate(from, xHat, 0));
    }

    private static Obligation Surprise()
    {
        var (g, moved) = (V("g"), V("m"));
        var (action, xHat, meal) = (V("A"), V("X_hat"), V("D"));
        var mismatch = ((Plant.SG - Model.SG) * (Plant.GB - g)) + (Model.SG * (Plant.GB - Model.GB));
        return Lemma(
            "surprise",
            "The rate of glucose, once it has moved by m within a sample, less the rate that the filter takes for the whole sample.",
            [],
            (Plant.GlucoseRate(g + moved, action, meal) - Model.GlucoseRate(g, xHat, 0)).IsEqualTo(
                mismatch - ((action - xHat) * g) - ((Plant.SG + action) * moved) + meal));
    }

    private static Term V(string name) => Term.Variable(name);

    private static Obligation Lemma(string name, string statement, Formula[] given, Formula claim) => new("filter-" + name, statement, claim) { Hypotheses = given };
}
