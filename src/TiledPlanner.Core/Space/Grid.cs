using System.Runtime.CompilerServices;

namespace TiledPlanner.Core.Space;

/// <summary>The region, cut into cubic cells of side <paramref name="CellM"/> from its lowest corner <paramref name="Min"/>.</summary>
public sealed record Grid(Point3 Min, double CellM, int Nx, int Ny, int Nz)
{
    // In cells. Keeps a point that is on a face in decimal notation on that face in binary.
    private const double FaceTolerance = 1e-9;

    public Point3 Max => new(Min.X + (Nx * CellM), Min.Y + (Ny * CellM), Min.Z + (Nz * CellM));

    public CellBox Cells => new(0, 0, 0, Nx, Ny, Nz);

    public Bounds Bounds => new(Min.X, Min.Y, Max.X, Max.Y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point3 CentreOf(Cell cell) =>
        new(Min.X + ((cell.X + 0.5) * CellM), Min.Y + ((cell.Y + 0.5) * CellM), Min.Z + ((cell.Z + 0.5) * CellM));

    /// <summary>The rectangle under a box of cells.</summary>
    public Bounds BoundsOf(CellBox box) =>
        new(Min.X + (box.X * CellM), Min.Y + (box.Y * CellM), Min.X + ((box.X + box.Nx) * CellM), Min.Y + ((box.Y + box.Ny) * CellM));

    /// <summary>The cell that contains a point, or null outside the region. A face between two cells belongs to the upper one.</summary>
    public Cell? CellAt(Point3 point) =>
        Index(point.X - Min.X, Nx) is { } x && Index(point.Y - Min.Y, Ny) is { } y && LayerAt(point.Z) is { } z ? new Cell(x, y, z) : null;

    /// <summary>The layer that contains a z, or null above or below the grid.</summary>
    public int? LayerAt(double altitudeM) => Index(altitudeM - Min.Z, Nz);

    private int? Index(double metres, int count)
    {
        var cells = metres / CellM;
        return cells >= -FaceTolerance && cells <= count + FaceTolerance ? Math.Clamp((int)(cells + FaceTolerance), 0, count - 1) : null;
    }
}
