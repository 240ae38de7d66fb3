using static Gstc.Verify.Checking.CertificateFile;

namespace Gstc.Verify.Checking;

/// <summary>Reads the body of a certificate's file, in either format.</summary>
internal sealed class CertificateReader(BinaryReader reader, int format)
{
    /// <summary>Edges, runs and tables count towards <see cref="MaxBounds"/> too, by the memory that they take.</summary>
    private long size;

    public Certificate Certificate(int depth)
    {
        var tag = Number(InvariantTag, depth < MaxDepth ? (int)Enum.GetValues<SplitParameter>()[^1] : InvariantTag);
        if (tag != InvariantTag)
        {
            return new Split((SplitParameter)tag, Certificate(depth + 1), Certificate(depth + 1));
        }

        var slabs = Number(1, MaxSlabs);
        var substeps = Number(1, MaxSubsteps);
        if (format == 1)
        {
            return new Invariant(slabs, substeps, Many(1, MaxTables, 10_000, () => new Phase(Number(0, 1 << 30), Table(PlainGrid()))));
        }

        var nudges = new Nudges(Range(), Range());
        var shape = Shape();
        var grid = new Grid(shape, [.. Enumerable.Range(0, shape.Size).Select(_ => Number())], Edges(), Edges(), Edges());
        var phases = Many(1, MaxTables, 10_000, () => new Phase(Number(0, 1 << 30), Table(grid)));
        return new Invariant(slabs, substeps, phases) { Nudges = nudges, Meal = Many(0, MaxTables, 10_000, () => Table(grid)) };
    }

    private BoxShape Shape()
    {
        var insulinLags = Number(0, 1) == 1;
        var sensorLags = Number(0, 1) == 1;
        var ahead = Number(0, BoxShape.MostCuts);
        var behind = Number(0, BoxShape.MostCuts);
        return new(insulinLags, sensorLags ? reader.ReadDouble() : null, Slopes(), Slopes(), [.. Enumerable.Range(0, behind).Select(_ => reader.ReadDouble())]);

        Slope[] Slopes() => [.. Enumerable.Range(0, ahead).Select(_ => new Slope(reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble()))];
    }

    /// <summary>Format 1 gives each table its grid, with one quantum for both ends of a coordinate.</summary>
    private Grid PlainGrid()
    {
        var exponents = Enumerable.Range(0, BoxShape.Plain.Size / 2).SelectMany(_ => Enumerable.Repeat(Number(), 2));
        return new(BoxShape.Plain, [.. exponents], Edges(), Edges(), Edges());
    }

    private int[] Edges()
    {
        var edge = 0;
        return [.. Many(2, MaxEdges, 4, () => edge += Number())];
    }

    private Table Table(Grid grid) => new(grid, Many(1, MaxBounds, 20, () => Run(grid)));

    private Run Run(Grid grid)
    {
        var column = Number(0, grid.Columns.Cells - 1);
        var band = Number(0, grid.Bands.Cells - 1);
        var firstRow = Number(0, grid.Rows.Cells - 1);
        var bounds = grid.Shape.Size;
        var run = new Run(column, band, firstRow, new int[Count(1, grid.Rows.Cells - firstRow, bounds) * bounds]);
        for (var index = 0; index < run.Bounds.Length; index++)
        {
            // Format 1 stores an upper end as it is, not negated.
            var difference = format == 1 && index % 2 == 1 ? -Number() : Number();
            run.Bounds[index] = Guess(grid, run, index / bounds, index % bounds) + difference;
        }

        return run;
    }

    private Interval Range()
    {
        var range = new Interval(reader.ReadDouble(), reader.ReadDouble());
        Rejection.Unless(range.Lo <= range.Hi && range.Magnitude < 1e9, "a nudge is out of range");
        return range;
    }

    private List<T> Many<T>(int least, int most, int weight, Func<T> read)
    {
        var items = new List<T>();
        for (var count = Count(least, most, weight); count > 0; count--)
        {
            items.Add(read());
        }

        return items;
    }

    private int Count(int least, int most, int weight)
    {
        var count = Number(least, most);
        size += (long)count * weight;
        Rejection.Unless(size <= MaxBounds, "it is larger than any that gstc writes");
        return count;
    }

    private int Number(int least = int.MinValue, int most = int.MaxValue)
    {
        var coded = reader.Read7BitEncodedInt();
        var number = (coded >>> 1) ^ -(coded & 1);
        Rejection.Unless(number >= least && number <= most, "a count or an index is out of range");
        return number;
    }
}
