using Gstc.Model;

namespace Gstc.Verify;

/// <summary>Any patient of a population, as terms for a condition of your own. Units are those of <see cref="Patient"/>.</summary>
public sealed class PatientTerms
{
    private readonly Bergman<Term> plant;

    internal PatientTerms(Population population)
    {
        var names = Instants.Names;
        plant = new(
            Term.Variable(names.SG, population.SG), Term.Variable(names.P2, population.P2), Term.Variable(names.P3, population.P3), Term.Variable(names.N, population.N),
            Term.Variable(names.GB, population.GB), Term.Variable(names.IB, population.IB), Term.Variable("V", population.V));
    }

    internal Bergman<Term> Plant => plant;

    /// <summary>Glucose effectiveness S_G.</summary>
    public Term SG => plant.SG;

    /// <summary>Decay rate of insulin action P2.</summary>
    public Term P2 => plant.P2;

    /// <summary>Gain from plasma insulin to insulin action P3.</summary>
    public Term P3 => plant.P3;

    /// <summary>Insulin clearance n.</summary>
    public Term N => plant.N;

    /// <summary>Basal glucose G_b.</summary>
    public Term GB => plant.GB;

    /// <summary>Basal plasma insulin I_b.</summary>
    public Term IB => plant.IB;

    /// <summary>Insulin distribution volume V.</summary>
    public Term V => plant.V;

    /// <summary>The rate that holds the patient at rest, n·I_b·V.</summary>
    public Term BasalRate => N * IB * V;

    /// <summary>g' at the given glucose, insulin action X and disturbance D.</summary>
    public Term GlucoseRate(Term glucose, Term action, Term disturbance) => plant.GlucoseRate(glucose, action, disturbance);

    /// <summary>X' at the given insulin action X and plasma insulin I.</summary>
    public Term ActionRate(Term action, Term insulin) => plant.ActionRate(action, insulin);

    /// <summary>I' at the given plasma insulin I and pump rate u.</summary>
    public Term InsulinRate(Term insulin, Term pumpRate) => plant.InsulinRate(insulin, pumpRate);
}
