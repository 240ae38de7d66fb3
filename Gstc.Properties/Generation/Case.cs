using Gstc.Model;

namespace Gstc.Properties;

/// <summary>A generated scenario with what it covers.</summary>
/// <param name="Scenario">The run.</param>
/// <param name="Shapes">A bit for each <see cref="Shape"/> that it has.</param>
/// <param name="Corner">The corner of the population where its patient starts, or −1.</param>
internal sealed record Case(Scenario Scenario, long Shapes, int Corner)
{
    public bool Has(Shape shape) => (Shapes & (1L << (int)shape)) != 0;
}
