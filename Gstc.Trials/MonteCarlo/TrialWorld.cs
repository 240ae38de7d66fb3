using System.Runtime.CompilerServices;
using Gstc.Model;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Trials;

/// <summary>The world of a virtual patient in each lane, which keeps their <see cref="Trace"/>s. A stretch is a minute.</summary>
internal struct TrialWorld<T, TBody> : ISampledWorld<T, TBody>, IContinuousWorld<T>
    where T : struct, ILanes<T>
    where TBody : struct, IPatientBody<T>
{
    private readonly VirtualPatient[] patients;
    private readonly double[][] glucose;
    private readonly (Meal Meal, int Lane)[] meals;
    private readonly int sampleTime, lastMinute;
    private readonly T errorX, errorI, disturbance;
    private Gut<T> gut;
    private T sensorError, sensorShare, pumpError, peakRate, peakMeal, totalInsulin;
    private int minute, nextSample, nextMeal;

    /// <summary>Seats the <paramref name="patients"/>, the last in the spare lanes too. Each has a row of <paramref name="glucose"/> to fill.</summary>
    public TrialWorld(VirtualPatient[] patients, double[][] glucose, in Absorption absorption, int sampleTime, int steps, ref TBody body)
    {
        (this.patients, this.glucose, this.sampleTime) = (patients, glucose, sampleTime);
        meals = [.. patients.SelectMany((each, lane) => each.Meals.Select(meal => (meal, lane))).OrderBy(eaten => eaten.meal.At)];
        lastMinute = glucose[0].Length - 1;
        Steps = steps;
        Stride = new(1.0 / steps);
        gut = new(1.0 / steps);
        for (var lane = 0; lane < T.Count; lane++)
        {
            var each = patients[Math.Min(lane, patients.Length - 1)];
            body.Seat(lane, each.Patient, each.Patient.Rest);
            gut.Seat(lane, each.Meals is [var first, ..] ? absorption.For(first) : absorption);
            Lanewise.Set(ref disturbance, lane, each.Disturbance);
            Lanewise.Set(ref errorX, lane, each.EstimateError.Action);
            Lanewise.Set(ref errorI, lane, each.EstimateError.Insulin);
        }

        BeginMinute(body.Glucose);
    }

    public readonly int Patients => patients.Length;

    public bool HasEnded { get; private set; }

    public long Steps { get; private set; }

    public Stride<T> Stride { get; }

    public readonly T SensorError => sensorError;

    public readonly T RelativeSensorError => sensorShare;

    public readonly T PumpError => pumpError;

    public readonly Nodes<T>? PumpDrift => null;

    public void BeginSample(int sample)
    {
        nextSample = minute + sampleTime;
        for (var lane = 0; lane < patients.Length; lane++)
        {
            var (sensor, pump) = (patients[lane].SensorErrors, patients[lane].PumpErrors);
            var isMissed = patients[lane].Outages?.At(minute) > 0;
            Lanewise.Set(ref sensorError, lane, isMissed ? double.NaN : sensor.Length > 0 ? sensor[sample] : 0);
            Lanewise.Set(ref pumpError, lane, pump.Length > 0 ? pump[sample] : 0);
            if (patients[lane].SensorShares is [_, ..] shares)
            {
                Lanewise.Set(ref sensorShare, lane, shares[sample]);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    public readonly Moment<T> MomentAt(double steps) => new(minute + (steps * Stride.Whole[0]), errorX, errorI);

    [MethodImpl(AggressiveInlining)]
    public Nodes<T> NextFood() => gut.Step(disturbance);

    [MethodImpl(AggressiveInlining)]
    public void Stepped(T glucose, T delivered) => totalInsulin += delivered * Stride.Whole;

    [MethodImpl(AggressiveInlining)]
    public void Decided(in Stages<T> stages) => peakRate = T.Max(peakRate, stages.Rate);

    [MethodImpl(AggressiveInlining)]
    public void Decided(in Moment<T> moment, in Stages<T> stages) => Decided(stages);

    [MethodImpl(AggressiveInlining)]
    public bool NextStretch(ref TBody body)
    {
        HasEnded = minute == lastMinute;
        if (HasEnded)
        {
            return false;
        }

        minute++;
        BeginMinute(body.Glucose);
        return minute < nextSample;
    }

    public readonly void CopyTo(Span<Trace> traces)
    {
        for (var lane = 0; lane < traces.Length; lane++)
        {
            traces[lane] = new(glucose[lane], peakRate[lane], peakMeal[lane], totalInsulin[lane]);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void BeginMinute(T present)
    {
        var grams = default(T);
        for (; nextMeal < meals.Length && meals[nextMeal].Meal.At <= minute; nextMeal++)
        {
            var (meal, lane) = meals[nextMeal];
            Lanewise.Set(ref grams, lane, grams[lane] + meal.Carbs);
        }

        gut.Eat(grams);
        Lanewise.Scatter(present, glucose, minute);
        peakMeal = T.MaxNative(peakMeal, disturbance + gut.Rate);
        Steps = minute < lastMinute ? Steps : 0;
    }
}
