namespace Gstc.Model;

/// <summary>A patient in each lane, with their parameters and their present state. This is all that a sampled loop knows of them.</summary>
internal interface IBody<T>
    where T : struct, ILanes<T>
{
    /// <summary>Plasma glucose, mg/dL.</summary>
    T Glucose { get; }

    /// <summary>The glucose at the sensor's site, mg/dL.</summary>
    T Sensed { get; }

    /// <summary>
    /// Takes one step with this <paramref name="food"/>, which is D in mg/dL/min, and this <paramref name="insulin"/>
    /// in mU/min.
    /// </summary>
    void Step(in Nodes<T> food, in Nodes<T> insulin, in Stride<T> stride);
}

/// <summary>The body of a study's <see cref="Patient"/>s.</summary>
internal interface IPatientBody<T> : IBody<T>
    where T : struct, ILanes<T>
{
    /// <summary>Whether it absorbs meals itself. They are then served to it, and are no part of D.</summary>
    static virtual bool HasGut => false;

    /// <summary>
    /// Puts so many <paramref name="grams"/> on the plate of a body that <see cref="HasGut"/>, at a whole minute.
    /// </summary>
    void Serve(T grams) => throw new NotSupportedException("This body has no gut.");

    /// <summary>Starts a run in one lane.</summary>
    void Seat(int lane, in Patient patient, in PatientState start);

    /// <summary>Changes one lane's parameters and keeps its state.</summary>
    void Become(int lane, in Patient patient);

    /// <summary>Moves glucose, and keeps the insulin that is under way.</summary>
    void MoveGlucose(T glucose);

    PatientState StateOf(int lane);
}
