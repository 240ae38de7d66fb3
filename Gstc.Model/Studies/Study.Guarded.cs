namespace Gstc.Model;

// What a guard and the UVA/Padova model ask of a study's parts.
public sealed partial class Study
{
    /// <summary>The minutes between meals, where a study that needs a spacing gives none.</summary>
    private const int UsualSpacing = 240;

    /// <summary>The meals of a guarded study that names none. They only feed simulations and tests.</summary>
    internal static MealBound UsualMeals => MealBound.Carbs(60) with { Spacing = UsualSpacing };

    /// <summary>
    /// The claim that glucose never falls below <paramref name="low"/> mg/dL behind the guard, whatever the controller
    /// asks for and whatever is eaten. The <paramref name="device"/> gets the guard, and the study has no gains.
    /// </summary>
    /// <exception cref="InputException">The parts do not fit together.</exception>
    public static Study Guarded(string name, Exact low, Population population, Device device, MealBound? meals = null)
    {
        ArgumentNullException.ThrowIfNull(device);
        return new(
            name, new(low, low), hasTop: false, population, meals ?? UsualMeals, device with { Guard = true },
            new ObserverEstimator(), gains: null, require: null, GlucoseUnit.MgPerDl, evidence: null);
    }

    private void CheckGuard()
    {
        RefuseIfContinuous(
            Device.Guard, "device.sample_time", "a guard decides once a sample", "Give a sample time, such as 5.");
        InputException.Unless(
            HasGains || Device.Guard,
            "controller",
            "a study without a guard needs gains",
            "Add [controller], or set device.guard = true.");
        InputException.Unless(
            HasGains || !Required.Contains(Claim.Funnels),
            "safety.require",
            "a study without gains has no funnels",
            "Take funnels out of the list, or add [controller].");
        InputException.Unless(
            !Device.Guard || !HasUpperLimit,
            "safety.glucose",
            "a guard only withholds insulin, so it proves no top to the range",
            "Write inf for the top, as in [70, inf]. In code, use Study.Guarded or WithoutUpperLimit.");
        InputException.Unless(
            GivenModel?.V is null || Population.Padova is not null,
            "estimator.v",
            "an estimator takes V from a Bergman population",
            "Remove it.");
    }

    /// <summary>
    /// The population with the V that its estimator assumes, and meals that keep a spacing, as the gut takes them in
    /// grams.
    /// </summary>
    private (Population, MealBound) FittedTo(PadovaSubject patient)
    {
        RefuseIfContinuous(
            true,
            "device.sample_time",
            "the UVA/Padova model needs a sampled device",
            "Give a whole number of minutes.");
        InputException.Unless(
            Device.SampleTime.Value.Denominator.IsOne,
            "device.sample_time",
            "the UVA/Padova model takes a new insulin rate at whole minutes only",
            "Give a whole number of minutes.");
        Refuse(Device.SensorLag != 0, "device.sensor_lag", "a sensor lag");
        Refuse(Population.InsulinLag != 0, "population.insulin_lag", "an insulin lag");
        Refuse(Population.GlucoseVolume != Population.UsualGlucoseVolume, "population.v_g", "a glucose volume");
        Refuse(Meals.PeakTime != MealBound.UsualPeakTime, "meals.peak_time", "a gut");
        Refuse(Meals.Bioavailability != MealBound.UsualBioavailability, "meals.bioavailability", "a gut");
        InputException.Unless(
            Meals.Grazing == 0, "meals.grazing", "the UVA/Padova model is fed whole meals only", "Remove it.");
        InputException.Unless(
            Meals.MaxCarbs is not null, "meals.max_rate", "the UVA/Padova model eats grams", "Give max_carbs instead.");

        // Otherwise the stomach's rate can be negative, and a meal takes glucose out of the blood.
        InputException.Unless(
            patient.Model.Kmin <= patient.Model.Kmax,
            "patient.kmin",
            $"the slowest emptying of the stomach of {InputException.Quote(patient.Name)} is faster than its fastest",
            "Give a kmin that is at most kmax.");

        var assumed = AssumedModel;
        var volume =
            assumed.V?.ToDouble() ?? patient.BasalRate / (assumed.N!.Value.ToDouble() * assumed.IB!.Value.ToDouble());
        InputException.Unless(
            volume >= Quantity.Volume.Min.ToDouble() && volume <= Quantity.Volume.Max.ToDouble(),
            "estimator.i_b",
            $"no insulin volume V makes n·I_b·V the basal rate of {InputException.Quote(patient.Name)}, "
                + FormattableString.Invariant($"{patient.BasalRate:0.###} mU/min"),
            "Give the estimator a usual basal insulin, such as 15, and check the patient's u2ss and BW.");
        return (Population.With(v: assumed.V ?? volume), Meals with { Spacing = Meals.Spacing ?? UsualSpacing });

        static void Refuse(bool isGiven, string key, string what) =>
            InputException.Unless(!isGiven, key, $"the UVA/Padova model has {what} of its own", "Remove it.");
    }
}
