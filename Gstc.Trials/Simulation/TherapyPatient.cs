using Gstc.Model;

namespace Gstc.Trials;

/// <summary>A patient of either plant, as pump therapy knows them.</summary>
/// <param name="Name">Who it is.</param>
/// <param name="BasalRate">The rate that holds them at rest, mU/min.</param>
/// <param name="RestingGlucose">mg/dL.</param>
/// <param name="Appetite">Their meals as a share of an adult's.</param>
/// <param name="Run">Their plasma glucose at each minute of a course that starts at rest.</param>
internal sealed record TherapyPatient(string Name, double BasalRate, double RestingGlucose, double Appetite, Func<TherapyCourse, double[]> Run)
{
    private const double AdultWeight = 70;

    /// <summary>The ratios that pumps can be set to, g/U.</summary>
    private const double LeastRatio = 1, MostRatio = 200;

    public static TherapyPatient Nominal(Study study)
    {
        var patient = study.Population.Nominal;
        var appetite = Math.Min(1, study.Absorption.GlucoseVolume / Absorption.Usual.GlucoseVolume);
        return new(Simulation.NominalName, patient.BasalRate, patient.GB, appetite, course => Bodies.Run(study, new Seating(study, course)));
    }

    public static TherapyPatient Of(Study study, PadovaPatient patient) => new(
        patient.Name,
        patient.BasalRate,
        patient.Subject.StartGlucose,
        Math.Min(1, patient.BodyWeight / AdultWeight),
        course => new PadovaTherapy(study, course).Run(new([patient.Subject])));

    /// <summary>The grams that one unit covers: the ratio at which glucose, after a usual meal and its bolus, dips by a set share of its resting level.</summary>
    public double FindCarbRatio(CancellationToken cancellation)
    {
        const double Dip = 0.18;
        const int Halvings = 10;
        var grams = 55 * Appetite;
        var tooStrong = LeastRatio;
        var safe = MostRatio;
        for (var k = 0; k < Halvings; k++)
        {
            var ratio = Math.Sqrt(tooStrong * safe);
            var first = new TherapyStep(BasalRate + (1000 * grams / ratio / TherapyCourse.RowMinutes), [new(0, grams)]);
            var lowest = Run(new(12 * TherapyCourse.RowsPerHour, (row, _) => row == 0 ? first : new(BasalRate, []), null, cancellation)).Min();
            (tooStrong, safe) = lowest < (1 - Dip) * RestingGlucose ? (ratio, safe) : (tooStrong, ratio);
        }

        return Math.Round(safe, 1);
    }

    private sealed class Seating(Study study, TherapyCourse course) : IBodyWork<double[]>
    {
        public double[] Run<TBody>(TBody vacant)
            where TBody : struct, IPatientBody<Real>
        {
            var patient = study.Population.Nominal;
            vacant.Seat(0, patient, patient.Rest);
            return new BergmanTherapy<TBody>(study, course).Run(vacant);
        }
    }
}
