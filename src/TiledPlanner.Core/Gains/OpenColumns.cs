using System.Runtime.Intrinsics;
using TiledPlanner.Core.Space;

namespace TiledPlanner.Core.Gains;

/// <summary>The columns of a box that have an open cell. Each property is an array over them, padded to whole vectors.</summary>
internal sealed class OpenColumns
{
    public OpenColumns(BoxCells cells, Grid grid, PixelMapping mapping)
    {
        var (layout, box) = (cells.Layout, cells.Layout.Box);
        var most = (box.Nx * box.Ny) + Vector256<double>.Count;
        (Cells, X, Y, PixelX, PixelY) = (cells, new double[most], new double[most], new double[most], new double[most]);
        (Lowest, Highest, FirstValue) = (new int[most], new int[most], new int[most]);
        for (var index = 0; index < box.Nx * box.Ny; index++)
        {
            var ((block, lane), layers) = (layout.Locate(index), default(LayerRange));
            for (var z = 0; z < box.Nz; z++)
            {
                layers = ((cells.Blocked[block + z] >> lane) & 1) == 0 ? layers.Union(new(z, z + 1)) : layers;
            }

            if (!layers.IsEmpty)
            {
                (X[Count], Y[Count], _) = grid.CentreOf(box.CellAt(index));
                (PixelX[Count], PixelY[Count]) = mapping.ToPixel(X[Count], Y[Count]);
                (Lowest[Count], Highest[Count], FirstValue[Count]) = (layers.First, layers.End - 1, (block * BlockLayout.Lanes) + lane);
                Count++;
            }
        }
    }

    public BoxCells Cells { get; }

    public int Count { get; }

    public double[] X { get; }

    public double[] Y { get; }

    public double[] PixelX { get; }

    public double[] PixelY { get; }

    /// <summary>The layer of the lowest open cell, counted from the box's lowest layer.</summary>
    public int[] Lowest { get; }

    public int[] Highest { get; }

    /// <summary>Where the cell in the box's lowest layer is among the lanes of all blocks.</summary>
    public int[] FirstValue { get; }
}
