using Xunit.Abstractions;

namespace Gstc.Model.Tests;

/// <summary>The lagged loop against the Medtronic Virtual Patient, with the values that Kanderian, Weinzimer, Voskanyan and Steil (2009) fitted.</summary>
public class MedtronicTests(ITestOutputHelper output)
{
    private const int Minutes = 1440, SampleTime = 5, StepsPerMinute = 20;
    private const double Resting = 120, SensorLag = 10;
    private static readonly Meal[] Meals = [new(60, 60), new(300, 60), new(780, 25)];

    [Theory]
    [InlineData("subject-1", 2010, 49, 47, 253, 0.0106, 1.33, 0.0022, 0.000811)]
    [InlineData("subject-8", 540, 95, 37, 137, 0.0103, 1.3, 0.00000001, 0.000368)]
    [InlineData("subject-9", 875, 131, 21, 193, 0.0103, 1.27, 0.00639, 0.000256)]
    public void AClosedLoopAgreesWithTheModelInItsOwnTerms(
        string example, double clearance, double tau1, double tau2, double glucoseVolume, double p2, double egp, double gezi, double sensitivity)
    {
        var person = new Person(clearance, tau1, tau2, glucoseVolume, p2, egp, gezi, sensitivity);
        var study = Examples.Load(example).With(person.AsPopulation());
        var expected = person.Glucose(study);

        var difference = Difference(study);
        output.WriteLine($"{example}: {difference:g2} mg/dL over {expected.Min():0} to {expected.Max():0}");

        Assert.InRange(difference, 0, 0.01);
        Assert.True(Difference(study.With(study.Population with { InsulinLag = 1.02 * tau2 })) > 0.01);
        Assert.True(Difference(study.With(device: study.Device with { SensorLag = 1.02 * SensorLag })) > 0.01);

        double Difference(Study tried)
        {
            var errors = Signal.Steps(Enumerable.Range(0, Minutes / SampleTime).Select(sample => new Knot(sample * SampleTime, ErrorAt(sample * SampleTime))));
            var run = Simulator.Run(tried, new(tried.Population.Nominal, Minutes) { Meals = Meals, SensorError = errors });
            return run.Rows.Zip(expected, (row, glucose) => Math.Abs(row.State.Glucose - glucose)).Max();
        }
    }

    private static double ErrorAt(int minute) => 8 * Math.Sin(minute / 37.0);

    /// <summary>In mL/min, min, min, dL, 1/min, mg/dL/min, 1/min and mL/µU/min. It shares no arithmetic with the product.</summary>
    private sealed record Person(double Clearance, double Tau1, double Tau2, double GlucoseVolume, double P2, double Egp, double Gezi, double Sensitivity)
    {
        private const int Depot = 0, Plasma = 1, Effect = 2, Blood = 3, Skin = 4, Stomach = 5, Intestine = 6, BelievedInsulin = 7, BelievedAction = 8;
        private const double PeakTime = 40;

        /// <summary>The plasma insulin at which production and disposal balance at rest, µU/mL.</summary>
        private double Basal => ((Egp / Resting) - Gezi) / Sensitivity;

        public Population AsPopulation() =>
            new(Egp / Resting, P2, P2 * Sensitivity, 1 / Tau1, Resting, Basal, Clearance * Tau1 / 1000) { InsulinLag = Tau2, GlucoseVolume = GlucoseVolume };

        /// <summary>Glucose at each minute under the law and the observer of <paramref name="study"/>, by Kutta's 3/8 rule.</summary>
        public List<double> Glucose(Study study)
        {
            double[] y = [Basal, Basal, Sensitivity * Basal, Resting, Resting, 0, 0, 0, 0];
            var glucose = new List<double> { Resting };
            var dose = 0.0;
            const double H = 1.0 / StepsPerMinute;
            for (var minute = 0; minute < Minutes; minute++)
            {
                dose = minute % SampleTime == 0 ? Dose(study, y[Skin] + ErrorAt(minute), y) : dose;
                y[Stomach] += 1000 * Meals.Where(meal => meal.At == minute).Sum(meal => meal.Carbs);
                for (var step = 0; step < StepsPerMinute; step++)
                {
                    var k1 = Rates(y, dose);
                    var k2 = Rates([.. y.Select((value, k) => value + (H * k1[k] / 3))], dose);
                    var k3 = Rates([.. y.Select((value, k) => value + (H * (k2[k] - (k1[k] / 3))))], dose);
                    var k4 = Rates([.. y.Select((value, k) => value + (H * (k1[k] - k2[k] + k3[k])))], dose);
                    y = [.. y.Select((value, k) => value + (H * (k1[k] + (3 * k2[k]) + (3 * k3[k]) + k4[k]) / 8))];
                }

                glucose.Add(y[Blood]);
            }

            return glucose;
        }

        private static double Dose(Study study, double reading, double[] y)
        {
            var gains = study.Gains;
            var (start, end) = (study.Ramp.Low.ToDouble(), study.Ramp.High.ToDouble());
            var action = gains.Kappa1.ToDouble() * Smooth((reading - start) / (end - start));
            var insulin = gains.Kappa2.ToDouble() * Smooth((action - y[BelievedAction]) / gains.FunnelX.Q.ToDouble());
            return study.Device.PumpMax.ToDouble() * Smooth((insulin - y[BelievedInsulin]) / gains.FunnelI.Q.ToDouble());

            static double Smooth(double s) => s <= 0 ? 0 : s >= 1 ? 1 : s * s * (3 - (2 * s));
        }

        /// <summary>Insulin passes the depot first. The <paramref name="dose"/> is in mU/min, and the gut holds mg.</summary>
        private double[] Rates(double[] y, double dose) =>
        [
            ((1000 * dose / Clearance) - y[Depot]) / Tau1,
            (y[Depot] - y[Plasma]) / Tau2,
            P2 * ((Sensitivity * y[Plasma]) - y[Effect]),
            Egp - ((Gezi + y[Effect]) * y[Blood]) + (y[Intestine] / (PeakTime * GlucoseVolume)),
            (y[Blood] - y[Skin]) / SensorLag,
            -y[Stomach] / PeakTime,
            (y[Stomach] - y[Intestine]) / PeakTime,
            ((1000 * dose / Clearance) - Basal - y[BelievedInsulin]) / Tau1,
            P2 * ((Sensitivity * y[BelievedInsulin]) - y[BelievedAction]),
        ];
    }
}
