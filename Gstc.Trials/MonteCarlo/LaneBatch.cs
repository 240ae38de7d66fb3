using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Gstc.Model;

namespace Gstc.Trials;

/// <summary>
/// Eight patients in the lanes of one vector, a minute at a time. The step depends on the design alone, so that a
/// patient's result does not depend on who is in the other lanes.
/// </summary>
internal abstract class LaneBatch(TrialDesign design, int stepsPerMinute) : Batch
{
    /// <summary>D' just after a meal of one gram.</summary>
    private static readonly double SlopePerGram = new Meal(0, 1).RateAt(Meal.PeakMinute) * Math.E / Meal.PeakMinute;

    private readonly double[][] glucose = [.. Enumerable.Range(0, Lanes.Count).Select(_ => new double[(int)design.Protocol.Duration + 1])];
    private readonly Lanes halfStep = 0.5 / stepsPerMinute, halfStepFade = Math.Exp(-0.5 / stepsPerMinute / Meal.PeakMinute);
    private Lanes meal, mealSlope, peakRate;

    protected int Steps => stepsPerMinute;

    protected double StepLength { get; } = 1.0 / stepsPerMinute;

    /// <summary>Who is in each lane. Spare lanes repeat the last patient.</summary>
    protected VirtualPatient[] Patients { get; } = new VirtualPatient[Lanes.Count];

    public override Trace[] Run(VirtualPatient[] patients, CancellationToken cancellation)
    {
        Array.Fill(Patients, patients[^1]);
        patients.CopyTo(Patients, 0);
        var plant = new Bergman<Lanes>(
            Gather(each => each.Patient.SG), Gather(each => each.Patient.P2), Gather(each => each.Patient.P3), Gather(each => each.Patient.N),
            Gather(each => each.Patient.GB), Gather(each => each.Patient.IB), Gather(each => each.Patient.V));
        var meals = Patients.SelectMany((each, lane) => each.Meals.Select(eaten => (eaten.At, eaten.Carbs, Lane: lane))).OrderBy(eaten => eaten.At).ToArray();
        var (state, last, nextMeal) = (new State<Lanes>(plant.GB, 0.0, 0.0), glucose[0].Length - 1, 0);
        Lanes peakMeal = meal = mealSlope = peakRate = 0.0, total = 0.0;
        for (var minute = 0; minute <= last; minute++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (; nextMeal < meals.Length && meals[nextMeal].At <= minute; nextMeal++)
            {
                mealSlope += new Lanes(Vector512<double>.Zero.WithElement(meals[nextMeal].Lane, SlopePerGram * meals[nextMeal].Carbs));
            }

            for (var lane = 0; lane < Lanes.Count; lane++)
            {
                glucose[lane][minute] = state.G[lane];
            }

            peakMeal = Max(peakMeal, meal);
            Act(minute, state);
            if (minute < last)
            {
                total += Advance(plant, minute, ref state);
            }
        }

        return [.. patients.Select((_, lane) => new Trace(glucose[lane], peakRate[lane], peakMeal[lane], total[lane]))];
    }

    /// <summary>Lets the controller act at a whole minute. Minute 0 starts a new run.</summary>
    protected abstract void Act(int minute, in State<Lanes> state);

    /// <summary>Integrates for one minute and returns the insulin delivered.</summary>
    protected abstract Lanes Advance(in Bergman<Lanes> plant, int minute, ref State<Lanes> state);

    protected Lanes Gather(Func<VirtualPatient, double> value) => new(Vector512.Create(Array.ConvertAll(Patients, patient => value(patient))));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Commanded(Lanes rate) => peakRate = Max(peakRate, rate);

    /// <summary>D at the start, middle and end of the next step. Any sum of meals is (D + slope·t)·exp(−t/40), which advances exactly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected (Lanes Start, Lanes Middle, Lanes End) Absorb()
    {
        var (start, middle) = (meal, (meal + (mealSlope * halfStep)) * halfStepFade);
        meal = (middle + (mealSlope * halfStepFade * halfStep)) * halfStepFade;
        mealSlope *= halfStepFade * halfStepFade;
        return (start, middle, meal);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Max(Lanes left, Lanes right) => new(Vector512.MaxNative(left.Value, right.Value));
}
