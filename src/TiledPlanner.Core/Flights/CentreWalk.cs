using System.Runtime.CompilerServices;
using TiledPlanner.Core.Space;

namespace TiledPlanner.Core.Flights;

/// <summary>
/// The cells of <see cref="SegmentWalk"/> for a leg between two cell centres, in integers, without lengths and not in order. Each is the
/// cell just past a face, and the faces across one axis are evenly spaced along the leg.
/// </summary>
internal static class CentreWalk
{
    // Places count from the first cell, in fixed point. Their rounding stays below 1 / (4 faces) on the longest route.
    private const int FractionBits = 41;

    /// <summary>Whether every cell after the first is covered.</summary>
    public static bool IsCovered<T>(Cell from, Cell to, ref T states)
        where T : struct, ICellStates
    {
        var (dx, dy, dz) = (Math.Abs(to.X - from.X), Math.Abs(to.Y - from.Y), Math.Abs(to.Z - from.Z));
        return IsCoveredPastFaces(Math.Max(dx, dy), from, to, ref states)
            && (dx == dy || IsCoveredPastFaces(Math.Min(dx, dy), from, to, ref states))
            && IsCoveredPastFaces(dz, from, to, ref states);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool IsCoveredPastFaces<T>(int faces, Cell from, Cell to, ref T states)
        where T : struct, ICellStates
    {
        if (faces == 0)
        {
            return true;
        }

        var (x, stepX) = Along(to.X - from.X, faces);
        var (y, stepY) = Along(to.Y - from.Y, faces);
        var (z, stepZ) = Along(to.Z - from.Z, faces);
        for (; faces > 0; faces--, x += stepX, y += stepY, z += stepZ)
        {
            var state = states.At(from.X + (int)(x >> FractionBits), from.Y + (int)(y >> FractionBits), from.Z + (int)(z >> FractionBits));
            if (state != CellState.Covered)
            {
                return false;
            }
        }

        return true;
    }

    // At a face every coordinate is a multiple of 1 / (2 faces). Half of that further on, it is past any other face that is met there too.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (long AtFirstFace, long Step) Along(long span, int faces)
    {
        var step = (span << FractionBits) / faces;
        var past = Math.Sign(span) * ((1L << (FractionBits - 2)) / faces);
        return ((1L << (FractionBits - 1)) + (step / 2) + past, step);
    }
}
