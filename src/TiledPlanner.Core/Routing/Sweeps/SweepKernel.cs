using System.Numerics;
using System.Runtime.CompilerServices;
using TiledPlanner.Core.Vectors;

namespace TiledPlanner.Core.Routing.Sweeps;

/// <summary>
/// The vector loops of <see cref="DistanceField"/>. A wall is the lowest signed number, which no signed minimum replaces,
/// and at once an unsigned number above every distance, which no unsigned minimum picks. So the loops never test for walls.
/// </summary>
internal static unsafe class SweepKernel<TLanes, TVector>
    where TLanes : struct, IIntLanes<TVector>
    where TVector : struct
{
    /// <summary>
    /// One pass over the rows, in which each cell takes the minimum over 13 neighbours: the 12 in earlier rows, and the one
    /// below it (going forwards) or above it (going backwards). Groups whose inputs did not change are skipped.
    /// </summary>
    /// <param name="dirty">For each row, the groups that changed since the last pass this way. Cleared.</param>
    /// <param name="dirtyBack">The same for the other way. Added to.</param>
    /// <returns>How many groups were visited.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static int Sweep<TDirection, TSteps>(
        int* origin, FieldLayout layout, FieldFiller filler, TSteps steps, uint* dirty, uint* dirtyBack)
        where TDirection : struct, IDirection
        where TSteps : struct, IStepCosts
    {
        var (cells, filled) = (filler.Cells, filler.Filled);
        nint rowStep = TDirection.Sign * layout.RowPitch, layerStep = TDirection.Sign * layout.LayerPitch;
        var (layers, present, hasSpans) = (cells.Box.Nz, cells.Present, cells.Spans is not null);
        var firstLayer = origin + (TDirection.Sign > 0 ? 0 : (layers - 1) * layout.LayerPitch);
        uint oneBack = 0, twoBack = 0, threeBack = 0;
        var visited = 0;
        for (var row = TDirection.Sign > 0 ? 0 : present.Length - 1; (uint)row < (uint)present.Length; row += TDirection.Sign)
        {
            if ((oneBack | twoBack | threeBack) == 0 && (row = NextDirty<TDirection>(new(dirty, present.Length), row)) < 0)
            {
                break;
            }

            var here = dirty[row];
            var groups = (here | oneBack | twoBack | threeBack) & present[row];
            if ((groups & ~filled[row]) != 0)
            {
                filler.Fill<TLanes, TVector>(origin, row, groups);
            }

            // Bit g + 1 stands for group g, so that the group below the first has a bit too.
            ulong onwards = 0, backwards = 0;
            visited += BitOperations.PopCount(groups);
            for (var start = firstLayer + (TDirection.Sign * row * rowStep); groups != 0; groups &= groups - 1)
            {
                var group = BitOperations.TrailingZeroCount(groups);
                var cell = start + (group * FieldLayout.GroupLanes);
                int skipped = 0, count = layers;
                if (hasSpans)
                {
                    // A step may come from one layer beyond the span.
                    var span = cells.LayersOf(group, row - FieldLayout.FirstRowOf(group));
                    var (first, end) = (Math.Max(span.First - 1, 0), Math.Min(span.End + 1, layers));
                    (skipped, count) = (TDirection.Sign > 0 ? first : layers - end, end - first);
                    cell += skipped * layerStep;
                }

                var lanes = steps.RelaxGroup<TDirection>(cell, rowStep, layerStep, count, row, group, skipped);
                var changed = ((lanes + 0xFFFF) >> 15) & 2;
                onwards |= (ulong)(changed | (TDirection.Sign > 0 ? (lanes >> 13) & 4 : lanes & 1)) << group;
                backwards |= (ulong)(changed | (TDirection.Sign > 0 ? lanes & 1 : (lanes >> 13) & 4)) << group;
            }

            dirty[row] = 0;
            dirtyBack[row] |= (uint)(backwards >> 1);
            (threeBack, twoBack, oneBack) = (twoBack, oneBack, here | (uint)(onwards >> 1));
        }

        return visited;
    }

    /// <summary>The first dirty row from one on, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int NextDirty<TDirection>(ReadOnlySpan<uint> dirty, int row)
        where TDirection : struct, IDirection => TDirection.Sign < 0
        ? dirty[..(row + 1)].LastIndexOfAnyExcept(0u)
        : dirty[row..].IndexOfAnyExcept(0u) is >= 0 and var ahead ? row + ahead : -1;

    /// <summary>
    /// Relaxes two vectors of columns, or one that holds a whole group, through some layers. Returns a bit for each column that changed.
    /// The two share a loop and its addresses.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Relax<TDirection>(int* cell, nint rowStep, nint layerStep, int layers)
        where TDirection : struct, IDirection
    {
        var (straight, diagonal, space) = (TLanes.All(Steps.Straight), TLanes.All(Steps.Diagonal), TLanes.All(Steps.SpaceDiagonal));
        var farthest = TLanes.All(int.MaxValue);
        nint one = -rowStep, two = one + one, three = two + one;
        TVector changes = TLanes.All(0), otherChanges = changes, otherBest = default, otherSlope = default;
        Arrivals<TDirection>(cell, 0, one, two, three, straight, diagonal, space, out var best, out var slope);
        if (TLanes.Count < FieldLayout.GroupLanes)
        {
            Arrivals<TDirection>(cell, TLanes.Count, one, two, three, straight, diagonal, space, out otherBest, out otherSlope);
        }

        while (--layers > 0)
        {
            var next = cell + layerStep;
            Arrivals<TDirection>(next, 0, one, two, three, straight, diagonal, space, out var level, out var nextSlope);
            best = TLanes.Add(Lower(cell, TLanes.MinUnsigned(best, nextSlope), farthest, ref changes), straight);
            (best, slope) = (TLanes.MinUnsigned(TLanes.MinUnsigned(level, slope), best), nextSlope);
            if (TLanes.Count < FieldLayout.GroupLanes)
            {
                Arrivals<TDirection>(next, TLanes.Count, one, two, three, straight, diagonal, space, out level, out nextSlope);
                otherBest = TLanes.Add(
                    Lower(cell + TLanes.Count, TLanes.MinUnsigned(otherBest, nextSlope), farthest, ref otherChanges), straight);
                (otherBest, otherSlope) = (TLanes.MinUnsigned(TLanes.MinUnsigned(level, otherSlope), otherBest), nextSlope);
            }

            cell = next;
        }

        Lower(cell, best, farthest, ref changes);
        if (TLanes.Count == FieldLayout.GroupLanes)
        {
            return TLanes.NonZero(changes);
        }

        Lower(cell + TLanes.Count, otherBest, farthest, ref otherChanges);
        return TLanes.NonZero(changes) | (TLanes.NonZero(otherChanges) << TLanes.Count);
    }

    /// <summary>Lowers a vector of cells to their arrivals, where those come from no wall, and returns it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector Lower(int* cell, TVector arrivals, TVector farthest, ref TVector changes)
    {
        var before = TLanes.Load(cell);
        var after = TLanes.Min(before, TLanes.MinUnsigned(arrivals, farthest));
        TLanes.Store(after, cell);
        changes = TLanes.OrDifference(changes, before, after);
        return after;
    }

    /// <summary>
    /// The best distance from a cell's four earlier neighbours in its layer: to the cell, and to those above and below it.
    /// <paramref name="one"/>, <paramref name="two"/> and <paramref name="three"/> lead that many rows back.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Arrivals<TDirection>(
        int* cell, int lane, nint one, nint two, nint three, TVector straight, TVector diagonal, TVector space,
        out TVector level, out TVector slope)
        where TDirection : struct, IDirection
    {
        var edge = TLanes.MinUnsigned(TLanes.Load(cell + one + lane), TLanes.Load(cell + two + (lane - TDirection.Sign)));
        var corner = TLanes.MinUnsigned(
            TLanes.Load(cell + one + (lane - TDirection.Sign)), TLanes.Load(cell + three + (lane - TDirection.Sign)));
        level = TLanes.MinUnsigned(TLanes.Add(edge, straight), TLanes.Add(corner, diagonal));
        slope = TLanes.MinUnsigned(TLanes.Add(edge, diagonal), TLanes.Add(corner, space));
    }

    /// <summary>A step costs its length.</summary>
    internal readonly struct Lengths : IStepCosts
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public uint RelaxGroup<TDirection>(int* cell, nint rowStep, nint layerStep, int layers, int row, int group, int skipped)
            where TDirection : struct, IDirection
        {
            var lanes = Relax<TDirection>(cell, rowStep, layerStep, layers);
            return 2 * TLanes.Count >= FieldLayout.GroupLanes
                ? lanes
                : lanes | (Relax<TDirection>(cell + (2 * TLanes.Count), rowStep, layerStep, layers) << (2 * TLanes.Count));
        }
    }
}

/// <summary>What steps cost, as a type, so that each sweep is compiled with its own inner loop.</summary>
internal unsafe interface IStepCosts
{
    /// <summary>
    /// Lowers one row of a group through some layers, after those <paramref name="skipped"/> in the sweep's direction. Returns 16 bits, of
    /// which the lowest and the highest say whether those lanes changed, and any that some lane did.
    /// </summary>
    uint RelaxGroup<TDirection>(int* cell, nint rowStep, nint layerStep, int layers, int row, int group, int skipped)
        where TDirection : struct, IDirection;
}

/// <summary>A sweep's direction as a type, so that each is compiled with its own constants.</summary>
internal interface IDirection
{
    static abstract int Sign { get; }
}

internal readonly struct Forwards : IDirection
{
    public static int Sign => 1;
}

internal readonly struct Backwards : IDirection
{
    public static int Sign => -1;
}
