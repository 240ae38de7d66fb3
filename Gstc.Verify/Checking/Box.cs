namespace Gstc.Verify.Checking;

/// <summary>A closed range, in whole quanta.</summary>
internal readonly record struct Quanta(int Lo, int Hi)
{
    public bool Contains(Quanta other) => Lo <= other.Lo && other.Hi <= Hi;
}

/// <summary>
/// A set of states at a sampling instant: a range for each of five coordinates. The first is X̂ sheared by Î so that
/// its next value does not depend on the command, which keeps one cell's successors in one or two columns.
/// </summary>
/// <param name="Drift">W = X̂ − σ·Î, with σ from <see cref="Premises.Shear"/>.</param>
/// <param name="Insulin">Î.</param>
/// <param name="ActionError">X − X̂.</param>
/// <param name="InsulinError">I − Î.</param>
/// <param name="Glucose">g.</param>
internal readonly record struct Box<T>(T Drift, T Insulin, T ActionError, T InsulinError, T Glucose);
