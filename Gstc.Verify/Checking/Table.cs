namespace Gstc.Verify.Checking;

/// <summary>The boxes of consecutive rows in one column and band.</summary>
internal sealed record Run(int Column, int Band, int FirstRow, Box<Quanta>[] Boxes);

/// <summary>A set of states: the union of its boxes, at most one to a cell.</summary>
internal sealed class Table
{
    private readonly Dictionary<(int Column, int Band), Run[]> index;

    public Table(Grid grid, IReadOnlyList<Run> runs)
    {
        Run[] sorted = [.. runs.OrderBy(run => (run.Column, run.Band, run.FirstRow))];
        if (sorted.Zip(sorted.Skip(1), (one, next) => (one.Column, one.Band) == (next.Column, next.Band) && one.FirstRow + one.Boxes.Length > next.FirstRow).Contains(true))
        {
            throw new InvalidDataException("a cell has two boxes");
        }

        (Grid, Runs) = (grid, sorted);
        index = sorted.GroupBy(run => (run.Column, run.Band)).ToDictionary(place => place.Key, place => place.ToArray());
    }

    public Grid Grid { get; }

    public IReadOnlyList<Run> Runs { get; }

    /// <summary>Whether every state of <paramref name="states"/> lies in a box: in each cell that it touches, its part of that cell does.</summary>
    public bool Holds(in Box<Interval> states)
    {
        if (!Grid.TryRound(states, out var box)
            || !Grid.TryLocate(Grid.Columns, box.Drift, out var firstColumn, out var lastColumn)
            || !Grid.TryLocate(Grid.Rows, box.Insulin, out var firstRow, out var lastRow)
            || !Grid.TryLocate(Grid.Bands, box.ActionError, out var firstBand, out var lastBand))
        {
            return false;
        }

        for (var column = firstColumn; column <= lastColumn; column++)
        {
            for (var band = firstBand; band <= lastBand; band++)
            {
                var (drift, actionError) = (Grid.Clip(Grid.Columns, column, box.Drift), Grid.Clip(Grid.Bands, band, box.ActionError));
                var boxes = Boxes(column, band, firstRow, lastRow);
                if (boxes.IsEmpty)
                {
                    return false;
                }

                for (var row = firstRow; row <= lastRow; row++)
                {
                    ref readonly var kept = ref boxes[row - firstRow];
                    if (!(kept.Drift.Contains(drift) && kept.Insulin.Contains(Grid.Clip(Grid.Rows, row, box.Insulin)) && kept.ActionError.Contains(actionError)
                        && kept.InsulinError.Contains(box.InsulinError) && kept.Glucose.Contains(box.Glucose)))
                    {
                        return false;
                    }
                }
            }
        }

        return true;
    }

    /// <summary>The boxes from <paramref name="firstRow"/> on, if one run has all the rows asked for.</summary>
    private ReadOnlySpan<Box<Quanta>> Boxes(int column, int band, int firstRow, int lastRow)
    {
        ReadOnlySpan<Run> runs = index.TryGetValue((column, band), out var found) ? found : [];
        while (runs.Length > 1)
        {
            runs = runs[runs.Length / 2].FirstRow <= firstRow ? runs[(runs.Length / 2)..] : runs[..(runs.Length / 2)];
        }

        return runs is [var run] && run.FirstRow <= firstRow && lastRow - run.FirstRow < run.Boxes.Length ? run.Boxes.AsSpan(firstRow - run.FirstRow) : [];
    }
}
