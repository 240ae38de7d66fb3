namespace Gstc.Verify.Checking;

/// <summary>Writes the body of a certificate's file, in the newest format. All the tables of an invariant lie on one grid.</summary>
internal sealed class CertificateWriter(BinaryWriter writer)
{
    public void Write(Certificate certificate)
    {
        if (certificate is Split split)
        {
            Numbers((int)split.Parameter);
            Write(split.Lower);
            Write(split.Upper);
            return;
        }

        var invariant = (Invariant)certificate;
        var (action, insulin) = invariant.Nudges;
        Numbers(CertificateFile.InvariantTag, invariant.Slabs, invariant.Substeps);
        Doubles(action.Lo, action.Hi, insulin.Lo, insulin.Hi);
        Write(invariant.Shape);
        Write(invariant.Phases[0].Table.Grid);
        Numbers(invariant.Phases.Count);
        foreach (var phase in invariant.Phases)
        {
            Numbers(phase.FirstSample);
            Write(phase.Table);
        }

        Numbers(invariant.Meal.Count);
        foreach (var table in invariant.Meal)
        {
            Write(table);
        }
    }

    private void Write(BoxShape shape)
    {
        Numbers(shape.InsulinLags ? 1 : 0, shape.SensorLags ? 1 : 0, shape.SlopesBelow.Length, shape.SlopesBehind.Length);
        Doubles(shape.SensorWeight is { } weight ? [weight] : []);
        foreach (var slope in shape.SlopesBelow.Concat(shape.SlopesAbove))
        {
            Doubles(slope.Insulin, slope.Upstream, slope.Action);
        }

        Doubles(shape.SlopesBehind);
    }

    private void Write(Grid grid)
    {
        Numbers(grid.Exponents);
        foreach (var edges in new[] { grid.Columns.Quanta, grid.Rows.Quanta, grid.Bands.Quanta })
        {
            Numbers([edges.Length, edges[0], .. edges.Skip(1).Zip(edges, (edge, before) => edge - before)]);
        }
    }

    private void Write(Table table)
    {
        var size = table.Grid.Shape.Size;
        Numbers(table.Runs.Count);
        foreach (var run in table.Runs)
        {
            Numbers(run.Column, run.Band, run.FirstRow, table.LengthOf(run));
            for (var index = 0; index < run.Bounds.Length; index++)
            {
                Numbers(run.Bounds[index] - CertificateFile.Guess(table.Grid, run, index / size, index % size));
            }
        }
    }

    private void Numbers(params ReadOnlySpan<int> numbers)
    {
        foreach (var number in numbers)
        {
            writer.Write7BitEncodedInt((number << 1) ^ (number >> 31));
        }
    }

    private void Doubles(params ReadOnlySpan<double> numbers)
    {
        foreach (var number in numbers)
        {
            writer.Write(number);
        }
    }
}
