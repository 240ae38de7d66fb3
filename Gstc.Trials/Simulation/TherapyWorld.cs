using System.Runtime.InteropServices;
using Gstc.Model;

namespace Gstc.Trials;

/// <summary>What happens at one row of a log.</summary>
/// <param name="Rate">The insulin given until the next row, bolus included, mU/min.</param>
/// <param name="Meals">What is eaten at the row's own minute.</param>
internal readonly record struct TherapyStep(double Rate, Meal[] Meals);

/// <summary>A run of so many <paramref name="Rows"/>, on a study that samples once a row.</summary>
/// <param name="Rows">Its length.</param>
/// <param name="Decide">What the person does about each row's reading.</param>
/// <param name="Sensor">Null for a perfect one.</param>
/// <param name="Cancellation">Ends the run.</param>
internal sealed record TherapyCourse(int Rows, Func<int, double, TherapyStep> Decide, SimulatedSensor? Sensor, CancellationToken Cancellation)
{
    public const int RowMinutes = 5, RowsPerHour = 60 / RowMinutes, RowsPerDay = 24 * RowsPerHour;
}

/// <summary>
/// The world of a person on a pump, who is its doser too. Unlike a protocol, they decide what to eat as the run goes on. A stretch is a minute.
/// </summary>
internal abstract class TherapyWorld<TBody>(Study study, TherapyCourse course) : ISampledWorld<Real, TBody>, IDoser<Real>
    where TBody : struct, IBody<Real>
{
    private readonly List<double> glucose = new(course.Rows * TherapyCourse.RowMinutes);
    private TBody body;
    private int row;

    public long Steps { get; private set; }

    public Stride<Real> Stride { get; private set; }

    public Real SensorError => course.Sensor?.Errors is [_, ..] errors ? errors[row] : 0;

    public Real RelativeSensorError => course.Sensor?.Shares is [_, ..] shares ? shares[row] : 0;

    public Real PumpError => 0.0;

    public Nodes<Real>? PumpDrift => null;

    /// <summary>When the next step begins.</summary>
    protected double Minute { get; private set; }

    /// <summary>Plasma glucose at each whole minute, mg/dL. It ends early if it reaches zero.</summary>
    public double[] Run(TBody seated)
    {
        body = seated;
        var loop = new SampledLoop(study);
        var self = this;
        BeginMinute(ref body);
        for (row = 0; row < course.Rows && glucose[^1] > 0; row++)
        {
            course.Cancellation.ThrowIfCancellationRequested();
            loop.Sample<Real, TBody, TherapyWorld<TBody>, TherapyWorld<TBody>>(row, ref body, ref self, ref self);
        }

        return [.. glucose];
    }

    public Stages<Real> Decide(double minute, Real reading)
    {
        var step = course.Decide(row, reading.Value);
        Serve(ref body, step.Meals);
        return default(Stages<Real>) with { Rate = step.Rate };
    }

    public void Decided(in Stages<Real> stages)
    {
    }

    public abstract Nodes<Real> NextFood();

    public void Stepped(Real glucose, Real delivered) => Minute += Stride.Whole.Value;

    public bool NextStretch(ref TBody body)
    {
        BeginMinute(ref body);
        return glucose[^1] > 0 && Minute % TherapyCourse.RowMinutes != 0;
    }

    protected abstract void Serve(ref TBody body, Meal[] meals);

    protected abstract long StepsPerMinute(ref TBody body);

    private void BeginMinute(ref TBody body)
    {
        Minute = glucose.Count;
        glucose.Add(body.Glucose.Value);
        Steps = StepsPerMinute(ref body);
        Stride = new(1.0 / Steps);
    }
}

/// <summary>The study's nominal patient, whose food is the rate at which the meals raise glucose.</summary>
internal sealed class BergmanTherapy<TBody>(Study study, TherapyCourse course) : TherapyWorld<TBody>(study, course)
    where TBody : struct, IPatientBody<Real>
{
    private readonly Patient patient = study.Population.Nominal;
    private readonly Absorption absorption = study.Absorption;
    private readonly double sensorRate = StepSize.SensorRate(study.Device);
    private readonly List<Meal> eaten = [];

    public override Nodes<Real> NextFood() => new(FoodAt(Minute), FoodAt(Minute + Stride.Half.Value), FoodAt(Minute + Stride.Whole.Value));

    protected override void Serve(ref TBody body, Meal[] meals)
    {
        eaten.RemoveAll(meal => Minute - meal.At > Absorption.Memory * absorption.For(meal).PeakMinute);
        eaten.AddRange(meals);
    }

    protected override long StepsPerMinute(ref TBody body)
    {
        var state = body.StateOf(0);
        return (long)Math.Ceiling(1 / StepSize.For(patient, Math.MaxMagnitude(state.Action, state.LaggedAction ?? 0), sensorRate));
    }

    private double FoodAt(double minute) => absorption.Rate(CollectionsMarshal.AsSpan(eaten), minute, minute);
}

/// <summary>A UVA/Padova patient, who takes a minute in one step and is served in grams.</summary>
internal sealed class PadovaTherapy(Study study, TherapyCourse course) : TherapyWorld<PadovaBody<Real>>(study, course)
{
    public override Nodes<Real> NextFood() => default;

    protected override void Serve(ref PadovaBody<Real> body, Meal[] meals) => body.Serve(meals.Sum(meal => meal.Carbs));

    protected override long StepsPerMinute(ref PadovaBody<Real> body) => 1;
}
