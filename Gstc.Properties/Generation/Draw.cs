using Gstc.Model;

namespace Gstc.Properties;

/// <summary>Draws the inputs of one case from one seed. Values lie on their bounds far more often than chance would put them there.</summary>
internal sealed class Draw(Assumptions allowed, Timetable clock, SeededRandom random)
{
    private long shapes;
    private int corner = -1;

    public Case Case(Tube? tube, Limits limits, bool takesRequests)
    {
        var (patient, changes) = PatientInTime();
        var shape = Eating();
        var (errorX, errorI) = tube is null ? (Signal.Zero, Signal.Zero) : EstimationErrors();
        var meals = Meals(shape);
        var disturbance = shape is Shape.SustainedMeal or Shape.SquareMeals or Shape.PulsedMeals ? Disturbance(shape) : Background();
        var (sensorError, share) = tube is null ? SensorErrors() : (Signal.Zero, Signal.Zero);
        var scenario = new Scenario(patient, clock.Duration)
        {
            Changes = changes,
            Meals = meals,
            MealsHeldBack = shape == Shape.PausedMeals ? new SpacedDays(allowed.SpacedMeals!, clock, random).Pauses() : Signal.Zero,
            Disturbance = disturbance,
            SensorError = sensorError,
            RelativeSensorError = share,
            PumpError = tube is null ? Error(allowed.PumpError, Shape.ExactPump) : Signal.Zero,
            ActionEstimateError = errorX,
            InsulinEstimateError = errorI,
            Start = tube is null ? null : Start(tube, limits.Glucose, new(errorX.At(0), errorI.At(0))),
            Outages = allowed.MayMissReadings ? Outages() : Signal.Zero,
            Requests = takesRequests ? Requests(limits.PumpMax) : Signal.Zero,
        };
        var feasts = allowed.IsGuarded && random.Next(3) == 0;
        return new(feasts ? ScenarioEdits.Feasting(scenario) : scenario, shapes, corner);
    }

    public Patient Patient() => Patient(Pick([(Shape.NominalPatient, 1), (Shape.InnerPatient, 4), (Shape.CornerPatient, 8)], allowed.Patients.Free != 0));

    public Signal Disturbance() => Disturbance(Pick([(Shape.Fasting, 1), (Shape.SustainedMeal, 2), (Shape.SquareMeals, 6), (Shape.PulsedMeals, 6)], allowed.Disturbance.Width > 0));

    public Meal[] Meals() => Meals(Pick(
        [(Shape.MealDay, 1), (Shape.CloseMeals, 1), (Shape.StoppedMeals, allowed.HasGut ? 0 : 1)],
        allowed.SpacedMeals is not null));

    /// <summary>A sensor's or a pump's error, or a background; <paramref name="exact"/> is the first of its five shapes.</summary>
    public Signal Error(Extent bound, Shape exact)
    {
        var kind = Pick([(exact, 1), (exact + 1, 3), (exact + 2, 1), (exact + 3, 4), (exact + 4, 2)], bound.Width > 0) - exact;
        var (high, period) = (Coin(), 1 + random.Next(3));
        if (kind <= 1)
        {
            return kind == 0 ? Signal.Zero : Signal.Steps([new(0, bound.End(high))]);
        }

        var knots = new List<Knot>(kind == 3 ? 32 : clock.Ticks);
        for (var tick = 0; tick < clock.Ticks; high = !high)
        {
            knots.Add(new(clock.MinuteOf(tick), kind == 4 ? bound.At((1.2 * random.NextDouble()) - 0.1) : bound.End(high)));
            tick += kind == 2 ? period : kind == 3 ? Span(15, 360) : 1;
        }

        return Signal.Steps(knots);
    }

    public (Signal Action, Signal Insulin) EstimationErrors()
    {
        var shape = Pick([(Shape.ExactEstimates, 1), (Shape.BiasedEstimates, 3), (Shape.SwingingEstimates, 4)], allowed.ActionError.Size.Width + allowed.InsulinError.Size.Width > 0);
        return (EstimationError(allowed.ActionError, shape), EstimationError(allowed.InsulinError, shape));
    }

    public PatientState Start(Tube tube, Extent range, Estimate error)
    {
        var shape = Pick([(Shape.InnerStart, 1), (Shape.StartOnRange, 1), (Shape.StartOnFunnel, 2)], true);
        var unit = new Extent(-1, 1);
        var (glucose, actionError, insulinError) = shape switch
        {
            Shape.InnerStart => (Inside(range), Inside(unit), Inside(unit)),
            Shape.StartOnRange => (range.End(Coin()), Edgy(unit), Edgy(unit)),
            _ when Coin() => (Inside(range), unit.End(Coin()), Edgy(unit)),
            _ => (Inside(range), Inside(unit), unit.End(Coin())),
        };
        return tube.StateAt(0, glucose, actionError, insulinError, error);
    }

    /// <summary>
    /// Meals keep a spacing or come as rates. A guard gets both, and a gut lets no meal stop or pause.
    /// </summary>
    private Shape Eating()
    {
        var rates = allowed.IsGuarded || allowed.SpacedMeals is null ? 1 : 0;
        var spaced = allowed.SpacedMeals is { MaxCarbs: > 0 } ? 1 : 0;
        var cut = allowed.HasGut ? 0 : spaced;
        return Pick(
            [
                (Shape.Fasting, allowed.IsGuarded ? 4 : 1),
                (Shape.SustainedMeal, 2 * rates), (Shape.SquareMeals, 6 * rates), (Shape.PulsedMeals, 6 * rates),
                (Shape.CloseMeals, 6 * spaced), (Shape.StoppedMeals, 4 * cut), (Shape.PausedMeals, 4 * cut),
                (Shape.MealDay, 5),
            ],
            spaced > 0 || (rates > 0 && allowed.Disturbance.High > 0));
    }

    private Signal Outages()
    {
        var shape = Pick([(Shape.EveryReading, 3), (Shape.LongOutages, 2), (Shape.ScatteredOutages, 1)], true);
        return shape == Shape.EveryReading ? Signal.Zero : OnAndOff(1, longest: shape == Shape.LongOutages ? 480 : 20);
    }

    private Signal Requests(double pumpMax)
    {
        var shape = Pick(
            [(Shape.OwnRequests, 2), (Shape.FullRequests, 1), (Shape.SwitchingRequests, 2), (Shape.WildRequests, 2)],
            true);
        if (shape != Shape.WildRequests)
        {
            return shape == Shape.OwnRequests ? Signal.Zero
                : shape == Shape.FullRequests ? Signal.Steps([new(0, pumpMax)])
                : OnAndOff(pumpMax, longest: 360);
        }

        var knots = new List<Knot>();
        for (var tick = 0; tick < clock.Ticks; tick += Span(1, 120))
        {
            ReadOnlySpan<double> shares = [-1, 0, random.NextDouble(), random.NextDouble() / 10, 1, 1000];
            knots.Add(new(clock.MinuteOf(tick), pumpMax * shares[random.Next(shares.Length)]));
        }

        return Signal.Steps(knots);
    }

    /// <summary>
    /// Stretches of a <paramref name="level"/> and of 0, each up to the <paramref name="longest"/> minutes.
    /// </summary>
    private Signal OnAndOff(double level, double longest)
    {
        var knots = new List<Knot>();
        for (var (tick, on) = (0, Coin()); tick < clock.Ticks; (tick, on) = (tick + Span(1, longest), !on))
        {
            knots.Add(new(clock.MinuteOf(tick), on ? level : 0));
        }

        return Signal.Steps(knots);
    }

    private Patient Patient(Shape shape) => shape switch
    {
        Shape.NominalPatient => allowed.Patients.Nominal,
        Shape.InnerPatient => allowed.Patients.From(axis => axis == PatientBox.LagAxis ? InnerLag() : Inside(allowed.Patients[axis])),
        _ => allowed.Patients.Corner(corner = Corner()),
    };

    /// <summary>A lag that has no width takes no random number, here or in <see cref="InnerLag"/>: a seed's cases do not depend on keys that a study leaves out.</summary>
    private int Corner()
    {
        var bergman = random.Next(1 << PatientBox.LagAxis) & allowed.Patients.Free;
        return allowed.Patients[PatientBox.LagAxis].Width > 0 && Coin() ? bergman | (1 << PatientBox.LagAxis) : bergman;
    }

    private double InnerLag()
    {
        var lags = allowed.Patients[PatientBox.LagAxis];
        return lags.Width > 0 ? Math.Max(Inside(lags), allowed.Patients.ShortestLag) : lags.Low;
    }

    private Meal[] Meals(Shape shape)
    {
        if (allowed.SpacedMeals is not { } rule || shape < Shape.CloseMeals)
        {
            return shape == Shape.MealDay ? MealDays.Draw(clock, allowed.Disturbance.High, allowed.Absorption, random) : [];
        }

        var days = new SpacedDays(rule, clock, random);
        return allowed.Served(shape == Shape.MealDay
            ? days.AtMealtimes()
            : days.BackToBack(stop: shape == Shape.StoppedMeals));
    }

    /// <summary>What may go on beside meals: uptake, and grazing where the meals leave room for it.</summary>
    private Signal Background()
    {
        var room = allowed.SpacedMeals is null || allowed.IsGuarded
            ? allowed.Disturbance with { High = 0 }
            : allowed.Disturbance;
        return room.Width > 0 ? Error(room, Shape.NoBackground) : Signal.Zero;
    }

    /// <summary>Both errors are the same part of their bounds, so that the one that counts is that part of the larger bound.</summary>
    private (Signal Absolute, Signal Relative) SensorErrors()
    {
        var (absolute, relative) = (allowed.SensorError, allowed.RelativeSensorError);
        if (relative.Width == 0)
        {
            return (Error(absolute, Shape.ExactSensor), Signal.Zero);
        }

        var share = Error(relative, Shape.ExactSensor);
        return (ScenarioEdits.WithKnots(share, share.Knots.Select(knot => knot with { Value = absolute.High * (knot.Value / relative.High) })), share);
    }

    private (Patient, IReadOnlyList<PatientChange>) PatientInTime()
    {
        var box = allowed.Patients;
        var moves = box.Movable != 0 ? 1 : 0;
        var shape = Pick(
            [(Shape.NominalPatient, 1), (Shape.InnerPatient, 3), (Shape.CornerPatient, 8), (Shape.SwitchingPatient, 5 * moves), (Shape.DriftingPatient, 3 * moves)], box.Free != 0);
        var first = Patient(shape);
        if (shape is not (Shape.SwitchingPatient or Shape.DriftingPatient))
        {
            return (first, []);
        }

        // A drift reaches its next corner in eight equal steps.
        var (changes, from, parts) = (new List<PatientChange>(), first, shape == Shape.DriftingPatient ? 8 : 1);
        for (var tick = 0; tick < clock.Ticks;)
        {
            var (to, span) = (box.Corner(corner ^ (random.Next(1 << PatientBox.MovableAxes) & box.Movable)), parts > 1 ? Span(20, 120) : Span(20, 480));
            for (var part = 1; part <= parts && (tick += span) < clock.Ticks; part++)
            {
                changes.Add(new(clock.MinuteOf(tick), part == parts ? to : box.Between(from, to, (double)part / parts)));
            }

            from = to;
        }

        return (first, changes);
    }

    private Signal Disturbance(Shape shape)
    {
        var top = allowed.Disturbance.High;
        if (shape is Shape.Fasting or Shape.SustainedMeal)
        {
            return shape == Shape.SustainedMeal ? Signal.Steps([new(clock.MinuteOf(Math.Min(Span(1, 240) - 1, clock.Ticks - 1)), top)]) : Signal.Zero;
        }

        var between = allowed.Disturbance.Low < 0 && Coin() ? allowed.Disturbance.Low : 0;
        var (knots, on, off) = (new List<Knot>(), Span(10, 360), Span(10, 360));
        for (var tick = Coin() ? 0 : Math.Min(off, clock.Ticks / 2); tick < clock.Ticks; tick += on + off)
        {
            (on, off) = shape == Shape.SquareMeals ? (on, off) : (Span(5, 240), Span(10, 360));
            knots.Add(new(clock.MinuteOf(tick), shape == Shape.SquareMeals || random.Next(4) > 0 ? top : top * (1 + random.Next(3)) / 4));
            if (tick + on < clock.Ticks)
            {
                knots.Add(new(clock.MinuteOf(tick + on), between));
            }
        }

        return Signal.Steps(knots);
    }

    private Signal EstimationError(ErrorBound bound, Shape shape)
    {
        if (shape == Shape.ExactEstimates || bound.Size.Width == 0)
        {
            return Signal.Zero;
        }

        var high = Coin();
        List<Knot> knots = [new(0, bound.Size.End(high))];
        var crossing = (int)Math.Min(Math.Ceiling(bound.MinutesBetween(bound.Size.Low, bound.Size.High) / clock.Tick), 1e8);
        for (var tick = 0; shape == Shape.SwingingEstimates && tick < clock.Ticks;)
        {
            if (Coin())
            {
                knots.Add(new(clock.MinuteOf(tick += Span(1, 120)), bound.Size.End(high)));
            }

            knots.Add(new(clock.MinuteOf(tick += crossing), bound.Size.End(high = !high)));
        }

        return Signal.Lines(knots);
    }

    /// <summary>A weighted choice, or the first shape where the study leaves no room for <paramref name="any"/> other.</summary>
    private Shape Pick(ReadOnlySpan<(Shape Shape, int Weight)> choices, bool any)
    {
        var (total, chosen) = (0, 0);
        foreach (var choice in choices)
        {
            total += choice.Weight;
        }

        for (var ticket = any ? random.Next(total) : 0; (ticket -= choices[chosen].Weight) >= 0;)
        {
            chosen++;
        }

        shapes |= 1L << (int)choices[chosen].Shape;
        return choices[chosen].Shape;
    }

    /// <summary>Ticks in a time between two lengths in minutes, with short ones favoured.</summary>
    private int Span(double shortest, double longest)
    {
        var u = random.NextDouble();
        return clock.TicksIn(shortest + ((longest - shortest) * u * u));
    }

    private bool Coin() => random.Next(2) == 0;

    private double Inside(Extent interval) => interval.At(random.NextDouble());

    private double Edgy(Extent interval) => Coin() ? interval.End(Coin()) : Inside(interval);
}
