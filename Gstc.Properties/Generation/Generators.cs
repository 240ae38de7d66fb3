using FsCheck;
using FsCheck.Fluent;
using Gstc.Model;

namespace Gstc.Properties;

/// <summary>
/// FsCheck generators with shrinking. All that they make, shrunk values included, lies inside the assumptions of the study, and
/// much of it on their edge. Each takes a <see cref="Study"/> or a <see cref="ClosedLoop"/>; a duration is in minutes, and by
/// default a day, or up to six hours for a continuous loop.
/// </summary>
public static class Generators
{
    /// <summary>Whole runs: a patient who may switch or drift, meals or a disturbance, errors and, for a continuous loop, a start.</summary>
    public static Arbitrary<Scenario> Scenarios(ClosedLoop loop, double? duration = null) =>
        Arb.From(Cases(loop, ClockOf(loop, duration)).Select(drawn => drawn.Scenario), scenario => Shrink(loop, scenario));

    /// <summary>Patients, mostly at the corners of the population. They shrink towards the nominal one.</summary>
    public static Arbitrary<Patient> Patients(ClosedLoop loop) =>
        Arb.From(Drawn(loop, null, draw => draw.Patient()), patient => Simpler.Patients(loop.Assumptions.Patients, patient));

    /// <summary>Square waves, pulses and sustained disturbances from minus the uptake to D̄, or to the grazing where meals keep a spacing, for <see cref="Scenario.Disturbance"/>.</summary>
    public static Arbitrary<Signal> Disturbances(ClosedLoop loop, double? duration = null) =>
        Arb.From(Drawn(loop, duration, draw => draw.Disturbance()), Simpler.Signals);

    /// <summary>
    /// Meals that keep the study's spacing, for <see cref="Scenario.Meals"/>. Without a spacing, days of meals and snacks whose sum
    /// stays below D̄, which leave no room for a disturbance.
    /// </summary>
    public static Arbitrary<Meal[]> Meals(ClosedLoop loop, double? duration = null) =>
        Arb.From(Drawn(loop, duration, draw => draw.Meals()), meals => Simpler.Meals(meals));

    /// <summary>Biased, alternating, switching and noisy errors, for <see cref="Scenario.SensorError"/>.</summary>
    public static Arbitrary<Signal> SensorErrors(ClosedLoop loop, double? duration = null) =>
        Arb.From(Drawn(loop, duration, draw => draw.Error(loop.Assumptions.SensorError, Shape.ExactSensor)), Simpler.Signals);

    /// <summary>The same kinds of error as a share of what the sensor sees, for <see cref="Scenario.RelativeSensorError"/>.</summary>
    public static Arbitrary<Signal> RelativeSensorErrors(ClosedLoop loop, double? duration = null) =>
        Arb.From(Drawn(loop, duration, draw => draw.Error(loop.Assumptions.RelativeSensorError, Shape.ExactSensor)), Simpler.Signals);

    /// <summary>Biased, alternating, switching and noisy errors, for <see cref="Scenario.PumpError"/>.</summary>
    public static Arbitrary<Signal> PumpErrors(ClosedLoop loop, double? duration = null) =>
        Arb.From(Drawn(loop, duration, draw => draw.Error(loop.Assumptions.PumpError, Shape.ExactPump)), Simpler.Signals);

    /// <summary>Errors that rest on a bound or swing between both as fast as they may, for <see cref="Scenario.ActionEstimateError"/>.</summary>
    public static Arbitrary<Signal> ActionEstimateErrors(ClosedLoop loop, double? duration = null) =>
        Arb.From(Drawn(loop, duration, draw => draw.EstimationErrors().Action), error => Simpler.Signals(error).Where(loop.Assumptions.ActionError.Allows));

    /// <summary>Errors that rest on a bound or swing between both as fast as they may, for <see cref="Scenario.InsulinEstimateError"/>.</summary>
    public static Arbitrary<Signal> InsulinEstimateErrors(ClosedLoop loop, double? duration = null) =>
        Arb.From(Drawn(loop, duration, draw => draw.EstimationErrors().Insulin), error => Simpler.Signals(error).Where(loop.Assumptions.InsulinError.Allows));

    /// <summary>
    /// States inside the range and both funnels of a continuous loop, for <see cref="Scenario.Start"/>, given the estimation
    /// <paramref name="error"/> (X − X̂, I − Î) at minute 0. They shrink towards the middle of each.
    /// </summary>
    /// <exception cref="InputException">The loop is sampled, and so starts at rest.</exception>
    public static Arbitrary<PatientState> Starts(ClosedLoop loop, Estimate error = default)
    {
        ArgumentNullException.ThrowIfNull(loop);
        InputException.Unless(loop.Assumptions.IsIdeal, "device.sample_time", "a sampled loop always starts at rest", "Leave Scenario.Start null.");
        var (tube, range) = (new Tube(loop.Study), loop.Limits.Glucose);
        return Arb.From(Drawn(loop, null, draw => draw.Start(tube, range, error)), state => Simpler.Starts(tube, range, state, error));
    }

    internal static Gen<Case> Cases(ClosedLoop loop, Timetable clock)
    {
        var tube = loop.Assumptions.IsIdeal ? new Tube(loop.Study) : null;
        return Drawn(clock, loop.Assumptions, draw => draw.Case(tube, loop.Limits, loop.TakesRequests));
    }

    /// <summary>Block number <paramref name="block"/> of a test's cases, which depends on the seed and that number alone.</summary>
    internal static Case[] Sample(Gen<Case> cases, ulong seed, long block, int count) =>
        cases.Sample(count, new Rnd(new SeededRandom(seed).Split(block).NextUInt64()), size: 100);

    internal static IEnumerable<Scenario> Shrink(ClosedLoop loop, Scenario scenario) =>
        Simpler.Passes(loop).SelectMany(pass => pass(scenario)).Where(simpler => loop.Assumptions.Breach(simpler) is null);

    internal static Timetable ClockOf(ClosedLoop loop, double? duration)
    {
        ArgumentNullException.ThrowIfNull(loop);

        // A continuous run can start on any wall, so a stiff loop loses little by shorter runs.
        return new(loop.Assumptions, duration ?? (loop.Assumptions.IsIdeal ? Math.Clamp(Math.Floor(4e4 / loop.StepsPerMinute), 1, 360) : 1440));
    }

    private static Gen<T> Drawn<T>(ClosedLoop loop, double? duration, Func<Draw, T> make) => Drawn(ClockOf(loop, duration), loop.Assumptions, make);

    /// <summary>FsCheck draws one seed a value. A day has hundreds of random numbers, and a generator for each would cost more than simulating it.</summary>
    private static Gen<T> Drawn<T>(Timetable clock, Assumptions allowed, Func<Draw, T> make) =>
        FsCheck.FSharp.Gen.Choose64(0, long.MaxValue - 1).Select(seed => make(new(allowed, clock, new(seed))));
}
