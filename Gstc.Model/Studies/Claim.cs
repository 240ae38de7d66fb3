namespace Gstc.Model;

/// <summary>Something a study says of its closed loop.</summary>
public enum Claim
{
    /// <summary>Glucose stays in the safe range, ends included.</summary>
    Glucose,

    /// <summary>The commanded rate stays between 0 and the pump limit.</summary>
    Pump,

    /// <summary>|e_X| and |e_I| stay at or below 1, wherever the controller computes them.</summary>
    Funnels,
}
