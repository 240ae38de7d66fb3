using Gstc.Model;
using Gstc.Verify.Checking;

namespace Gstc.Verify.Invariants;

/// <summary>A certificate seen from above, for drawing: the observer's plane in even tiles, with the glucose that each allows.</summary>
/// <param name="Action">The extent of X̂, 1/min.</param>
/// <param name="Insulin">The extent of Î, mU/L.</param>
/// <param name="Glucose">By tile of X̂, then of Î; null where the loop never goes.</param>
internal sealed record Footprint(Interval Action, Interval Insulin, Interval?[,] Glucose)
{
    public static Footprint Of(Study study, Certificate certificate, int actionTiles, int insulinTiles)
    {
        var shear = new Premises(study, study.Population, 1, default).Shear;
        var boxes =
            from invariant in certificate.Invariants
            from table in invariant.Tables
            from box in table.Boxes
            select (Action: box[BoxShape.Drift] + (shear * box[BoxShape.Insulin]), Insulin: box[BoxShape.Insulin], Glucose: box[BoxShape.Glucose]);
        var (action, insulin, _) = boxes.Aggregate((all, box) => (all.Action.Hull(box.Action), all.Insulin.Hull(box.Insulin), all.Glucose));
        var tiles = new Interval?[actionTiles, insulinTiles];
        foreach (var box in boxes)
        {
            for (var x = Tile(box.Action.Lo, action, actionTiles); x <= Tile(box.Action.Hi, action, actionTiles); x++)
            {
                for (var i = Tile(box.Insulin.Lo, insulin, insulinTiles); i <= Tile(box.Insulin.Hi, insulin, insulinTiles); i++)
                {
                    tiles[x, i] = tiles[x, i]?.Hull(box.Glucose) ?? box.Glucose;
                }
            }
        }

        return new(action, insulin, tiles);
    }

    private static int Tile(double value, Interval extent, int tiles) => Math.Min(tiles - 1, (int)((value - extent.Lo) / (extent.Hi - extent.Lo) * tiles));
}
