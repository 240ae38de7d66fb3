namespace Gstc.Model;

/// <summary>
/// All that lies outside the body and the controller: it gives a loop its inputs, and keeps what it wants of the run.
/// It cuts time into <i>stretches</i> of equal steps, in which no input jumps.
/// </summary>
internal interface IWorld<T>
    where T : struct, ILanes<T>
{
    /// <summary>The steps in the present stretch; 0 at the end of a run, where the controller acts and nothing follows.</summary>
    long Steps { get; }

    Stride<T> Stride { get; }

    /// <summary>The body's food during the next step. It is asked once for each.</summary>
    Nodes<T> NextFood();

    /// <summary>Is told of each step: the glucose after it, and the mean rate at which insulin was delivered.</summary>
    void Stepped(T glucose, T delivered);
}

/// <summary>The world of a <see cref="SampledLoop"/>.</summary>
internal interface ISampledWorld<T, TBody> : IWorld<T>
    where T : struct, ILanes<T>
{
    /// <summary>Of the present sample's reading, mg/dL.</summary>
    T SensorError { get; }

    /// <summary>Of that reading, as a share of what the sensor sees.</summary>
    T RelativeSensorError { get; }

    /// <summary>At the start of the present stretch, mU/min.</summary>
    T PumpError { get; }

    /// <summary>How far the pump's error has moved since then, during the next step; null if it holds still.</summary>
    Nodes<T>? PumpDrift { get; }

    void Decided(in Stages<T> stages);

    /// <summary>Ends a stretch. True if another has begun that belongs to the same sample.</summary>
    bool NextStretch(ref TBody body);
}

/// <summary>A time, with the errors X − X̂ and I − Î of that time.</summary>
internal readonly record struct Moment<T>(double Minute, T ErrorX, T ErrorI);

/// <summary>The world of a <see cref="ContinuousLoop{T}"/>.</summary>
internal interface IContinuousWorld<T> : IWorld<T>
    where T : struct, ILanes<T>
{
    /// <summary>So many <paramref name="steps"/> into the present stretch.</summary>
    Moment<T> MomentAt(double steps);

    /// <summary>Is told of the law's stages at the start of a stretch and after each step.</summary>
    void Decided(in Moment<T> moment, in Stages<T> stages);
}
