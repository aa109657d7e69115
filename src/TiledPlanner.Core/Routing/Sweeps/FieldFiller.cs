using System.Numerics;
using System.Runtime.CompilerServices;
using TiledPlanner.Core.Feasibility;
using TiledPlanner.Core.Vectors;

namespace TiledPlanner.Core.Routing.Sweeps;

/// <summary>
/// Writes a tile into a <see cref="DistanceField"/> a few rows of one group at a time, when a search reaches them. All else is wall, so a
/// narrow search touches little memory. A covered cell starts at its ceiling. Ceilings of neighbours differ by no more than the step
/// between them, so they never lower each other, and only distances below the ceiling spread.
/// </summary>
internal sealed unsafe class FieldFiller(FieldLayout layout)
{
    private const int Pairs = Facets.Count / 2;
    private const int Lanes = FieldLayout.GroupLanes;

    // A power of two that divides the first row of every group.
    private const int RowsAtOnce = 16;

    // What each pair of facets takes off the limit in row 0, ordered (group, pair, lane).
    private readonly int[] rests = GC.AllocateUninitializedArray<int>(layout.Groups * Pairs * Lanes, pinned: true);
    private int top;

    /// <summary>For each row, the groups that are written.</summary>
    public uint[] Filled { get; } = new uint[layout.Rows];

    public SkewedCells Cells { get; private set; } = null!;

    /// <summary>Makes all of the field wall again, and takes up another tile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Begin<TLanes, TVector>(int* origin, SkewedCells cells, Ceiling ceiling)
        where TLanes : struct, IIntLanes<TVector>
        where TVector : struct
    {
        var (filled, earlier, wall) = (Filled, Cells, TLanes.All(DistanceField.Wall));
        nint rowPitch = layout.RowPitch, layerPitch = layout.LayerPitch;
        for (var row = 0; row < filled.Length; row += RowsAtOnce)
        {
            for (var groups = filled[row]; groups != 0; groups &= groups - 1)
            {
                var group = BitOperations.TrailingZeroCount(groups);
                var inStrip = row - FieldLayout.FirstRowOf(group);
                var column = origin + (row * rowPitch) + (group * Lanes);
                for (var last = Math.Min(inStrip + RowsAtOnce, layout.RowsOfGroup); inStrip < last; inStrip++, column += rowPitch)
                {
                    var (z, end) = earlier.LayersOf(group, inStrip);
                    for (var cell = column + (z * layerPitch); z < end; z++, cell += layerPitch)
                    {
                        for (var lane = 0; lane < Lanes; lane += TLanes.Count)
                        {
                            TLanes.Store(wall, cell + lane);
                        }
                    }
                }
            }
        }

        Array.Clear(filled);
        (Cells, top) = (cells, ceiling.Limit + 1);
        for (var pair = 0; pair < Pairs; pair++)
        {
            var (east, west) = (new Vector<int>(ceiling.DetourOf(2 * pair)), new Vector<int>(ceiling.DetourOf((2 * pair) + 1)));
            for (var lane = 0; lane < layout.Groups * Lanes; lane += Vector<int>.Count)
            {
                var x = Vector<int>.Indices + new Vector<int>(lane);
                var across = (new Vector<int>(ceiling.X - cells.Box.X) - x) * Facets.PerX[2 * pair];
                var along = (new Vector<int>(ceiling.Y - cells.Box.Y) + x + x) * Facets.PerY[2 * pair];
                (along + Vector.Max(east + across, west - across)).CopyTo(rests, IndexOf(lane) + (pair * Lanes));
            }
        }
    }

    /// <summary>Writes those of some groups that are not written yet, in a row and those around it. Each must have cells in the row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Fill<TLanes, TVector>(int* origin, int row, uint groups)
        where TLanes : struct, IIntLanes<TVector>
        where TVector : struct
    {
        var (cells, filled, firstRow) = (Cells, Filled, row & -RowsAtOnce);
        nint rowPitch = layout.RowPitch, layerPitch = layout.LayerPitch, stripLength = cells.StripLength;
        TVector limit = TLanes.All(top), wall = TLanes.All(DistanceField.Wall);
        fixed (ushort* words = cells.Words)
        {
            for (groups &= ~filled[row]; groups != 0; groups &= groups - 1)
            {
                var group = BitOperations.TrailingZeroCount(groups);
                var stripRow = FieldLayout.FirstRowOf(group);
                var rest = (int*)Unsafe.AsPointer(ref rests[group * Pairs * Lanes]);
                var strip = words + (group * cells.Box.Nz * stripLength) - stripRow;
                for (int at = firstRow, endRow = Math.Min(at + RowsAtOnce, stripRow + layout.RowsOfGroup); at < endRow; at++)
                {
                    filled[at] |= 1u << group;
                    TVector major = TLanes.All(at * Facets.PerY[0]), minor = TLanes.All(at * Facets.PerY[2]);
                    var (lowest, end) = cells.LayersOf(group, at - stripRow);
                    for (var lane = 0; lane < Lanes; lane += TLanes.Count)
                    {
                        TVector first = TLanes.Load(rest + lane), second = TLanes.Load(rest + Lanes + lane);
                        TVector third = TLanes.Load(rest + (2 * Lanes) + lane), fourth = TLanes.Load(rest + (3 * Lanes) + lane);
                        var most = TLanes.Max(
                            TLanes.Max(TLanes.Subtract(first, major), TLanes.Subtract(second, minor)),
                            TLanes.Max(TLanes.Add(third, minor), TLanes.Add(fourth, major)));
                        var value = TLanes.Max(TLanes.All(0), TLanes.Subtract(limit, most));
                        var word = strip + (lowest * stripLength) + at;
                        var cell = origin + (at * rowPitch) + (group * Lanes) + lane + (lowest * layerPitch);
                        for (var z = lowest; z < end; z++, word += stripLength, cell += layerPitch)
                        {
                            TLanes.Store(TLanes.Choose(*word >> lane, value, wall), cell);
                        }
                    }
                }
            }
        }
    }

    /// <summary>The same as <see cref="Ceiling.At"/>, for a column by its lane and row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CeilingAt(int lane, int row)
    {
        int at = IndexOf(lane), major = row * Facets.PerY[0], minor = row * Facets.PerY[2];
        var rest = (int*)Unsafe.AsPointer(ref rests[at]);
        var most = Math.Max(Math.Max(rest[0] - major, rest[Lanes] - minor), Math.Max(rest[2 * Lanes] + minor, rest[3 * Lanes] + major));
        return Math.Max(0, top - most);
    }

    private static int IndexOf(int lane) => ((lane & -Lanes) * Pairs) + (lane & (Lanes - 1));
}
