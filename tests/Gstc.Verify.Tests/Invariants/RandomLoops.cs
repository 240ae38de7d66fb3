namespace Gstc.Verify.Tests.Invariants;

/// <summary>Sampled studies with every feature that the proof must cope with, and runs that keep to the edges of their assumptions.</summary>
internal static class RandomLoops
{
    /// <summary>A <paramref name="narrow"/> study has one patient and no errors, so that its enclosures are tight.</summary>
    public static Study DrawStudy(SeededRandom random, bool narrow = false)
    {
        var p2 = Pick<Exact>(0.025, 0.04, Exact.Parse("5/54"));
        var p3 = p2 * Number(3e-4, 7e-4);
        var population = new Population(
            Spread(Pick<Exact>(0, 0.012, 0.028, 0.028)), Spread(p2), Spread(p3), Spread(Exact.Parse("5/54")), Spread(Number(90, 125)), Spread(Number(8, 18)), 12);
        var sampleTime = Pick<Exact>(1, 2.5, 5, 5, 10, 15);
        EstimatorModel model = random.Next(3) == 0 ? new(p2: p2 * Number(0.85, 1.15), p3: p3 * Number(0.85, 1.15), n: Number(0.08, 0.1), iB: 14) : null;
        var filter = new EkfEstimator(Number(2, 6), Number(1e-5, 4e-5), Number(0.1, 0.4), Number(3, 8), model);
        var underSkin = random.Next(2) == 0;
        population = population with { InsulinLag = !underSkin ? 0 : narrow ? 30 : Pick<Bounds>(0, 8, 40, new(20, 50), new(0, 15)), Uptake = Loose(0, 0, 0.3) };
        var device = new Device(sampleTime, Number(80, 160), Loose(0, 3, 10), Loose(0, 0, 2)) { SensorLag = underSkin ? Pick<Exact>(0, 3, 12) : 0, RelativeSensorError = Loose(0, 0, 0.08) };
        var meals = underSkin && random.Next(2) == 0
            ? MealBound.Carbs(Number(20, 50)) with { Spacing = Pick<Exact>(47, 120, 240), PeakTime = Pick<Bounds>(15, 30, new(15, 25)), Grazing = Loose(0, 5) }
            : MealBound.Rate((population.SG.Low * 80) + Number(0, 1));
        return new(
            "drawn",
            new(Pick<Exact>(40, 70, 70), Pick<Exact>(180, 180, 260)),
            population,
            meals,
            device,
            sampleTime <= 5 && random.Next(2) == 0 ? filter : new ObserverEstimator(model),
            new(Number(0.008, 0.018), Number(50, 120), Funnel(Number(0.007, 0.015)), Funnel(Number(70, 120)), new Bounds(Number(100, 125), Number(165, 195))));

        T Pick<T>(params T[] values) => values[random.Next(values.Length)];
        Exact Number(double low, double high) => Exact.Parse(random.Uniform(low, high).ToString("G3", System.Globalization.CultureInfo.InvariantCulture));
        Bounds Spread(Exact nominal) => Bounds.Around(nominal, Loose(0, 0.03, 0.1));
        Exact Loose(params Exact[] values) => narrow ? 0 : Pick<Exact>(values);
        Funnel Funnel(Exact q) => random.Next(4) == 0 ? new(q * Number(1.1, 2.5), q, Pick<Exact>(0.002, 0.02, 0.3)) : Model.Funnel.Constant(q);
    }

    /// <summary>Half of them as they are, and the rest with a dose step, missed readings or both.</summary>
    public static Study WithDrawnDosing(Study study, SeededRandom random)
    {
        Exact[] unitsPerHour = [0.06, 0.6, 0.6, 2];
        var step = unitsPerHour[random.Next(unitsPerHour.Length)] * study.Device.SampleTime / 60;
        var kind = random.Next(6);
        return study.With(device: study.Device.WithDosing(
            doseStep: kind < 2 ? step : 0, missedReadings: kind is 1 or 2));
    }

    /// <summary>Every input jumps between its extremes, each about once in <paramref name="dwell"/> minutes and not only at samples.</summary>
    public static Scenario DrawScenario(Study study, SeededRandom random, double duration, double dwell)
    {
        var p = study.Population;
        var (gB, iB, lag) = (End(p.GB), End(p.IB), End(p.InsulinLag));
        var meals = study.Meals;
        return new(Patient(), duration)
        {
            Changes = p.Varies == Variation.OverTime ? [.. Jumps().Select(minute => new PatientChange(minute, Patient()))] : [],
            Meals = meals.Spacing is null ? [] : Meals(),
            MealsHeldBack = meals.Spacing is not null && random.Next(2) == 0 ? Jumping(new(0, 1)) : Signal.Zero,
            Disturbance = Jumping(new(-p.Uptake, meals.Spacing is null ? meals.MaxRate : meals.GrazingRate)),
            RelativeSensorError = Jumping(new(-study.Device.RelativeSensorError, study.Device.RelativeSensorError)),
            SensorError = Jumping(new(-study.Device.SensorError, study.Device.SensorError)),
            PumpError = Jumping(new(-study.Device.PumpError, study.Device.PumpError)),
            Outages = study.Device.MissedReadings ? Jumping(new(0, 1)) : Signal.Zero,
        };

        double End(Bounds bounds) => random.Next(2) == 0 ? bounds.Low.RoundUp() : bounds.High.RoundDown();
        Patient Patient() => new(End(p.SG), End(p.P2), End(p.P3), End(p.N), gB, iB, p.V.ToDouble()) { InsulinLag = lag };
        Signal Jumping(Bounds bounds) => Signal.Steps([.. Jumps().Select(minute => new Knot(minute, End(bounds)))]);

        // Mostly as large and as close as they may be.
        List<Meal> Meals()
        {
            List<Meal> eaten = [];
            for (var at = random.Uniform(0, dwell); at < duration; at += meals.Spacing.Value.RoundUp() + (random.Next(2) * random.Uniform(0, 3 * dwell)))
            {
                var peakTime = random.Next(2) == 0 ? End(meals.PeakTime) : random.Uniform(meals.PeakTime.Low.RoundUp(), meals.PeakTime.High.RoundDown());
                eaten.Add(new(at, meals.MaxCarbs.Value.RoundDown()) { PeakTime = peakTime, StopsAt = random.Next(3) == 0 ? at + random.Uniform(10, 150) : null });
            }

            return eaten;
        }

        List<double> Jumps()
        {
            List<double> minutes = [0];
            while (minutes[^1] + random.Uniform(0.01, 2 * dwell) is var next && next < duration)
            {
                minutes.Add(next);
            }

            return minutes;
        }
    }
}
