using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using TiledPlanner.Core.Space;
using TiledPlanner.Core.Vectors;

namespace TiledPlanner.Core.Gains;

/// <summary>
/// Finds how the ground obstructs a site's paths to the cells of a box. Each column takes the nearest of a fixed fan of rays from the site,
/// so its result does not depend on the box. Nothing is kept from one site or box to the next.
/// </summary>
internal sealed class TerrainSweep(ElevationModel ground, Grid grid)
{
    // Rays have slopes of -1 to 1 against each of the raster's four half axes, in steps of 1 / this.
    private const int RaysPerSlope = 256;
    private const int RaysPerSide = (2 * RaysPerSlope) + 1;

    // Finer pixels are sampled more sparsely, and coarser ones more often.
    private const double FineStepM = 12;
    private const double CoarseStepM = 45;

    // The distance over which the mapping's derivatives are taken.
    private const double BaselineM = 2048;

    private const int Lanes = BullingtonProfiles.Count;

    private readonly BullingtonProfiles profiles = new(new TerrainRay(ground));

    // Each ray's columns form a list. Both hold an index plus 1.
    private readonly int[] firstOfRay = new int[4 * RaysPerSide];
    private int[] nextOnRay = [];

    // The columns of one ray, with their coordinates along it and on the minor axis.
    private int[] onRay = [];
    private double[] lengths = [];
    private double[] minors = [];
    private OpenColumns? columns;

    /// <summary>By block, for its open cells: <see cref="BullingtonProfiles.Obstruction"/> for the site that was swept last.</summary>
    public BlockFloats[] Obstruction { get; private set; } = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sweep(AntennaSite site, BoxCells box)
    {
        var open = columns?.Cells == box ? columns : Begin(box);

        // The mapping's Jacobian at the site: pixels for a metre east, and for a metre north.
        var (x, y, z) = site.Position;
        var (antenna, east, north) = (ground.Mapping.ToPixel(x, y), Derivative(x, y, 1, 0), Derivative(x, y, 0, 1));
        AssignRays(open, site.Position, east, north);
        for (var number = 0; number < firstOfRay.Length; number++)
        {
            if (firstOfRay[number] > 0)
            {
                SweepRay(open, firstOfRay[number], CourseOf(number, site.Position, antenna, east, north), z);
            }
        }
    }

    private OpenColumns Begin(BoxCells box)
    {
        columns = new OpenColumns(box, grid, ground.Mapping);
        if (columns.Count + Lanes is var room && nextOnRay.Length < room)
        {
            (nextOnRay, onRay, lengths, minors) = (new int[room], new int[room], new double[room], new double[room]);
        }

        Obstruction = Obstruction.Length < box.Layout.Count ? new BlockFloats[box.Layout.Count] : Obstruction;
        return columns;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AssignRays(OpenColumns open, Point3 site, Point2 east, Point2 north)
    {
        var (first, next) = (firstOfRay, nextOnRay);
        for (var i = 0; i < open.Count; i += Vector256<double>.Count)
        {
            var (dx, dy) = (Vector256.Create(open.X, i) - Vector256.Create(site.X), Vector256.Create(open.Y, i) - Vector256.Create(site.Y));
            var (u, v) = ((dx * east.X) + (dy * north.X), (dx * east.Y) + (dy * north.Y));
            var alongColumns = Vector256.LessThan(Vector256.Abs(u), Vector256.Abs(v));
            var (major, minor) = (Vector256.ConditionalSelect(alongColumns, v, u), Vector256.ConditionalSelect(alongColumns, u, v));
            var side = (alongColumns & Vector256.Create(2.0)) + (Vector256.LessThan(major, Vector256<double>.Zero) & Vector256<double>.One);
            var slope = minor / (Vector256.Abs(major) + Vector256.Create(1e-300));
            var number = (side * RaysPerSide) + Vector256.Floor(((slope + Vector256<double>.One) * RaysPerSlope) + Vector256.Create(0.5));
            Vector256.ConvertToInt32Native(Vector256.Narrow(number, number)).GetLower().CopyTo(next, i);
        }

        Array.Clear(first);
        for (var i = 0; i < open.Count; i++)
        {
            ref var head = ref first[next[i]];
            (next[i], head) = (head, i + 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SweepRay(OpenColumns open, int first, in TerrainRay.Course course, double antennaZ)
    {
        var (shortest, longest, count) = (double.MaxValue, 0.0, 0);
        var (majorPixels, minorPixels) = course.AlongRows ? (open.PixelX, open.PixelY) : (open.PixelY, open.PixelX);
        for (var i = first - 1; i >= 0; i = nextOnRay[i] - 1, count++)
        {
            var length = course.Sign * (majorPixels[i] - course.Major);
            (onRay[count], lengths[count], minors[count]) = (i, length, minorPixels[i]);
            (shortest, longest) = (double.MinNative(shortest, length), double.MaxNative(longest, length));
        }

        // Spare lanes repeat the last column.
        Vector256.Create(onRay[count - 1]).CopyTo(onRay, count);
        lengths.AsSpan(count, Lanes).Fill(lengths[count - 1]);
        minors.AsSpan(count, Lanes).Fill(minors[count - 1]);

        profiles.Ray.Trace(course, shortest, longest);
        var lowestRiseM = Vector256.Create((float)(grid.CentreOf(default).Z - antennaZ));
        for (var i = 0; i < count; i += Lanes)
        {
            profiles.MoveTo(lengths.AsSpan(i, Lanes), minors.AsSpan(i, Lanes));
            WriteLayers(open, Vector256.Create(onRay, i), lowestRiseM);
        }
    }

    // A column with fewer layers than the others repeats its highest.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteLayers(OpenColumns open, Vector256<int> members, Vector256<float> lowestRiseM)
    {
        var (highest, firstValues) = (Gather.Of<int>(open.Highest, members), Gather.Of<int>(open.FirstValue, members));
        var (boxZ, cellM) = (Vector256.Create(open.Cells.Layout.Box.Z), (float)grid.CellM);
        var values = MemoryMarshal.Cast<BlockFloats, float>(Obstruction.AsSpan());
        for (var z = Gather.Of<int>(open.Lowest, members); ; z = Vector256.Min(z + Vector256<int>.One, highest))
        {
            var found = profiles.Obstruction(lowestRiseM + (Vector256.ConvertToSingle(boxZ + z) * cellM));
            var at = firstValues + (z * BlockLayout.Lanes);
            Scatter(found.GetLower(), at.GetLower(), values);
            Scatter(found.GetUpper(), at.GetUpper(), values);
            if (z == highest)
            {
                return;
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void Scatter(Vector128<float> found, Vector128<int> at, Span<float> values) =>
            (values[at[0]], values[at[1]], values[at[2]], values[at[3]]) = (found[0], found[1], found[2], found[3]);
    }

    private TerrainRay.Course CourseOf(int number, Point3 site, Point2 antenna, Point2 east, Point2 north)
    {
        var (side, index) = Math.DivRem(number, RaysPerSide);
        var (alongRows, sign, slope) = (side < 2, 1 - (2 * (side & 1)), ((double)index / RaysPerSlope) - 1);

        // The move on the map for one pixel along the major axis, and how far the mapping bends it.
        var (u, v) = alongRows ? (sign, slope) : (slope, (double)sign);
        var determinant = Point2.Cross(east, north);
        var (dx, dy) = (((u * north.Y) - (v * north.X)) / determinant, ((v * east.X) - (u * east.Y)) / determinant);
        var pixelM = Point2.Length(dx, dy);
        var span = BaselineM / pixelM;
        var ahead = ground.Mapping.ToPixel(site.X + (dx * span), site.Y + (dy * span));
        var behind = ground.Mapping.ToPixel(site.X - (dx * span), site.Y - (dy * span));
        var (bendU, bendV) = (((ahead.X + behind.X) / 2) - antenna.X, ((ahead.Y + behind.Y) / 2) - antenna.Y);
        var curve = (alongRows ? bendV - (slope * sign * bendU) : bendU - (slope * sign * bendV)) / (span * span);

        var axisM = pixelM / Point2.Length(1, slope);
        var step = axisM > CoarseStepM ? 1 / Math.Ceiling(axisM / CoarseStepM) : Math.Max(1, Math.Floor(FineStepM / axisM));
        var (major, minor) = alongRows ? (antenna.X, antenna.Y) : (antenna.Y, antenna.X);
        return new(alongRows, sign, major, minor, slope, curve, step, pixelM, site.Z);
    }

    private Point2 Derivative(double x, double y, double dx, double dy)
    {
        var ahead = ground.Mapping.ToPixel(x + (dx * BaselineM), y + (dy * BaselineM));
        var behind = ground.Mapping.ToPixel(x - (dx * BaselineM), y - (dy * BaselineM));
        return new((ahead.X - behind.X) / (2 * BaselineM), (ahead.Y - behind.Y) / (2 * BaselineM));
    }
}
