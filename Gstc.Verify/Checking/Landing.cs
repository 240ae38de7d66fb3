using System.Runtime.CompilerServices;
using Gstc.Model;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Verify.Checking;

/// <summary>How the search mends a table that does not hold a successor. The checker has none.</summary>
internal interface IGrowth<T>
    where T : struct, ILanes<T>
{
    void Grow(int column, int firstRow, Boxes<T> parts, T live, int misses);
}

/// <summary>Hands each cell of a table its part of some successors. The cells cover them, so the table holds them if each cell does.</summary>
internal sealed class Landing<T>(BoxShape shape, double shear, CutsAhead<T> below, CutsAhead<T> above, CutsBehind<T> behind, IGrowth<T>? growth)
    where T : struct, ILanes<T>
{
    private readonly Boxes<T> parts = new(new T[shape.Size]);

    /// <summary>Whether <paramref name="table"/> holds the <paramref name="live"/> lanes, which lie in its rows from <paramref name="firstRow"/> on and share one range of W.</summary>
    [MethodImpl(AggressiveOptimization)]
    public bool Land(CellMap table, Boxes<T> successors, Interval drift, int firstRow, T live)
    {
        var grid = table.Grid;
        var error = successors[BoxShape.ActionError];
        if (!grid.Columns.TryLocate(drift, out var firstColumn, out var lastColumn) || !grid.Bands.TryLocate(error.HullOf(live), out var firstBand, out var lastBand))
        {
            return false;
        }

        behind.Tighten(successors);
        successors.Bounds.AsSpan(0, shape.Below).CopyTo(parts.Bounds);
        for (var column = firstColumn; column <= lastColumn; column++)
        {
            parts[BoxShape.Drift] = drift.Intersect(grid.Columns[column]);
            parts[BoxShape.ActionError] = error;
            TightenCuts(successors);
            for (var band = firstBand; band <= lastBand; band++)
            {
                var inBand = error.Intersect(grid.Bands[band]);
                var lanes = T.And(live, inBand.Inhabited);
                parts[BoxShape.ActionError] = inBand;
                var misses = table.Misses(column, band, firstRow, parts, lanes);
                if (misses == 0)
                {
                    continue;
                }

                if (growth is null)
                {
                    return false;
                }

                growth.Grow(column, firstRow, parts, lanes, misses);
            }
        }

        return true;
    }

    /// <summary>A part is smaller than its successor, so its own corners may say more than the successor's cuts.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void TightenCuts(Boxes<T> successors)
    {
        if (shape.SlopesBelow.Length == 0)
        {
            return;
        }

        var iHat = parts[BoxShape.Insulin];
        var xHat = parts[BoxShape.Drift] + iHat.Scaled(shear);
        var body = new BodyRanges<T>
        {
            Glucose = parts[BoxShape.Glucose],
            Insulin = iHat + parts[BoxShape.InsulinError],
            Upstream = xHat + parts[shape.UpstreamError],
            Action = xHat + parts[BoxShape.ActionError],
        };
        below.Tighten(successors, body, parts);
        above.Tighten(successors, body, parts);
    }
}
