namespace Gstc.Verify.Checking;

/// <summary>The boxes of consecutive rows in one column and band: each box's bounds in whole quanta, one box after the other.</summary>
internal sealed record Run(int Column, int Band, int FirstRow, int[] Bounds);

/// <summary>A set of states: the union of its boxes.</summary>
internal sealed record Table(Grid Grid, IReadOnlyList<Run> Runs)
{
    public long Cells => Runs.Sum(run => (long)LengthOf(run));

    /// <summary>Each box in turn. They all share one array.</summary>
    public IEnumerable<Box> Boxes => Runs.SelectMany(BoxesOf);

    public int LengthOf(Run run) => run.Bounds.Length / Grid.Shape.Size;

    /// <summary>The boxes of one run in turn. They all share one array.</summary>
    public IEnumerable<Box> BoxesOf(Run run)
    {
        var box = new Box(new double[Grid.Shape.Size]);
        for (var index = 0; index < LengthOf(run); index++)
        {
            Read(run, index, box);
            yield return box;
        }
    }

    /// <summary>Quanta are powers of two, so the bounds are exact.</summary>
    private void Read(Run run, int index, Box box)
    {
        var quanta = Grid.Quanta;
        var stored = run.Bounds.AsSpan(index * quanta.Length, quanta.Length);
        for (var bound = 0; bound < stored.Length; bound++)
        {
            box.Bounds[bound] = stored[bound] * quanta[bound];
        }
    }
}
