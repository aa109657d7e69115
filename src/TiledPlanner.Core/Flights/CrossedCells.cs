using TiledPlanner.Core.Space;

namespace TiledPlanner.Core.Flights;

/// <summary>The cells of a line in flying order, with the length flown in each.</summary>
internal sealed record CrossedCells(ReadOnlyMemory<Cell> Cells, ReadOnlyMemory<double> LengthsM)
{
    /// <summary>A chain of neighbours, in which a step counts half its length in each of its two cells.</summary>
    public static CrossedCells OfChain(Grid grid, Cell[] chain)
    {
        var (lengthsM, arrivalM) = (new double[chain.Length], 0.0);
        for (var i = 0; i < chain.Length; i++)
        {
            var (from, to) = (chain[i], chain[Math.Min(i + 1, chain.Length - 1)]);
            var departureM = Math.Sqrt(Math.Abs(to.X - from.X) + Math.Abs(to.Y - from.Y) + Math.Abs(to.Z - from.Z)) * grid.CellM / 2;
            (lengthsM[i], arrivalM) = (arrivalM + departureM, departureM);
        }

        return new CrossedCells(chain, lengthsM);
    }

    /// <summary>Straight legs within the region. Their cells are those of a <see cref="Trace"/>, which costs more to make.</summary>
    public static CrossedCells OfLegs(Grid grid, ReadOnlySpan<Point3> points)
    {
        // A leg has one cell, and one more for each face that it crosses.
        var most = 1;
        for (var i = 1; i < points.Length; i++)
        {
            var (from, to) = (points[i - 1], points[i]);
            most += 4 + (int)Math.Ceiling((Math.Abs(to.X - from.X) + Math.Abs(to.Y - from.Y) + Math.Abs(to.Z - from.Z)) / grid.CellM);
        }

        var (cells, lengthsM, count) = (new Cell[most], new double[most], 0);
        cells[0] = grid.CellAt(points[0])!.Value;
        for (var i = 1; i < points.Length; i++)
        {
            foreach (var piece in new SegmentWalk(grid, points[i - 1], points[i]))
            {
                (cells[count], lengthsM[count++]) = (piece.Cell, piece.LengthM);
            }
        }

        return new CrossedCells(cells.AsMemory(0, Math.Max(1, count)), lengthsM.AsMemory(0, Math.Max(1, count)));
    }
}
