using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using TiledPlanner.Core.Space;
using TiledPlanner.Core.Vectors;

namespace TiledPlanner.Core.Gains;

/// <summary>
/// The ground along one ray from an antenna, with the upper convex hull of each of its prefixes: Bullington's construction touches only a
/// hull's corners. The ray runs over the raster along its major axis, and is sampled where it crosses that axis's lines of pixel centres,
/// which is where ridges lie. Distances are pixels along that axis. Heights are less the Earth's fall, x^2 / 2a.
/// </summary>
internal sealed class TerrainRay(ElevationModel ground)
{
    public const double EarthRadiusM = 8_495_000;

    // In pixels. A sample nearer than this to either end is no inner point of the profile.
    private const double End = 0.01;

    // The samples in a vector.
    private const int Group = 8;

    // Hulls are found on whole numbers, so that skipping samples that lie under them cannot change one.
    private const double UnitsPerM = 256;

    // A sample counts if the ground bends down there by this many units. Every so many count anyway, for the Earth's bulge.
    private const int Bend = 3;
    private const int EveryFew = Group;

    // Sample i is at index i + 1, in units.
    private int[] heights = [];
    private float[] gradients = [];

    private Corner[] corners = [];

    // For each count of samples, the last corner among them.
    private int[] lastCorner = [];
    private Course course;
    private double first;

    public ref readonly Course Traced => ref course;

    /// <summary>In order of distance, from index 1.</summary>
    public ReadOnlySpan<Corner> Corners => corners;

    /// <summary>Prepares for receivers between two distances. What it finds for one of them does not depend on those distances.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Trace(in Course next, double shortest, double longest)
    {
        course = next;
        var start = course.Sign * course.Major / course.Step;
        first = (Math.Floor(start + (End / course.Step)) + 1 - start) * course.Step;
        var count = Math.Max(0, SamplesBefore(longest));
        if (heights.Length < count + 2 + Group)
        {
            (heights, gradients) = (new int[2 * (count + Group)], new float[2 * (count + Group)]);
            (corners, lastCorner) = (new Corner[heights.Length], new int[heights.Length]);
        }

        Sample(count + 2);
        LinkHulls(PickCorners(SamplesBefore(shortest), count));
    }

    /// <summary>The last corner before each of eight receivers, or 0, with the least and the greatest of them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<int> LastCorners(Vector256<double> low, Vector256<double> high, out int least, out int greatest)
    {
        var samples = Vector256.ConvertToInt32Native(Vector256.Narrow(SamplesBefore(low), SamplesBefore(high)));
        var found = Gather.Of<int>(lastCorner, Vector256.Max(samples, Vector256<int>.Zero));
        var (lower, upper) = (Vector128.Min(found.GetLower(), found.GetUpper()), Vector128.Max(found.GetLower(), found.GetUpper()));
        lower = Vector128.Min(lower, Vector128.Shuffle(lower, Vector128.Create(2, 3, 0, 1)));
        upper = Vector128.Max(upper, Vector128.Shuffle(upper, Vector128.Create(2, 3, 0, 1)));
        (least, greatest) = (Math.Min(lower[0], lower[1]), Math.Max(upper[0], upper[1]));
        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<double> SamplesBefore(Vector256<double> lengths) =>
        Vector256.Ceiling((lengths - Vector256.Create(End) - Vector256.Create(first)) / course.Step);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SamplesBefore(double length) => double.ConvertToIntegerNative<int>(Math.Ceiling((length - End - first) / course.Step));

    // Eight at a time, always the same eight, so that a sample has the same bits however many are taken.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sample(int count)
    {
        var ray = course;
        var pixels = ground.FilledM;
        var (majors, minors) = ray.AlongRows ? (ground.Columns, ground.Rows) : (ground.Rows, ground.Columns);
        var (majorPitch, minorPitch) = ray.AlongRows ? (1, ground.Columns) : (ground.Columns, 1);
        var firstLine = (int)Math.Clamp(Math.Round(ray.Major + (ray.Sign * (first - 1))), -1e9, 1e9);
        var wholeMinor = Math.Floor(ray.Minor);
        var (fraction, slope, curve, fall) = ((float)(ray.Minor - wholeMinor), (float)ray.Slope, (float)ray.Curve, (float)ray.Fall);
        var firstCross = Vector256.Create((int)Math.Clamp(wholeMinor, -1e9, 1e9));
        Span<float> heightsM = stackalloc float[Group], slopes = stackalloc float[Group];
        for (var i = 0; i < count; i += Group)
        {
            var steps = Vector256.Create(i) + Vector256<int>.Indices;
            var distance = Vector256.Create((float)(first - ray.Step)) + (Vector256.ConvertToSingle(steps) * (float)ray.Step);
            var offset = Vector256.Create(fraction) + (distance * (Vector256.Create(slope) + (distance * curve)));
            var whole = Vector256.Floor(offset);
            var (line, cross) = (Vector256.Create(firstLine) + (steps * ray.Sign), firstCross + Vector256.ConvertToInt32Native(whole));
            Vector256<float> heightM, gradient;
            if (ray.Step == 1 && Vector256.LessThanAll(line.AsUInt32(), Vector256.Create((uint)majors))
                && Vector256.LessThanAll(cross.AsUInt32(), Vector256.Create((uint)(minors - 1))))
            {
                var pixel = (line * majorPitch) + (cross * minorPitch);
                var lower = Gather.Of(pixels, pixel);
                gradient = Gather.Of(pixels[minorPitch..], pixel) - lower;
                heightM = lower + (gradient * (offset - whole));
            }
            else
            {
                for (var k = 0; k < Group; k++)
                {
                    var (major, minor, half) = (ray.Major + (ray.Sign * distance[k]), wholeMinor + offset[k], ray.Step / 2);
                    heightsM[k] = (float)HeightAt(major, minor);
                    slopes[k] = (float)((HeightAt(major, minor + half) - HeightAt(major, minor - half)) / ray.Step);
                }

                (heightM, gradient) = (Vector256.Create<float>(heightsM), Vector256.Create<float>(slopes));
            }

            gradient.CopyTo(gradients, i);
            Vector256.ConvertToInt32((heightM - (distance * distance * fall)) * (float)UnitsPerM).CopyTo(heights, i);
        }
    }

    private double HeightAt(double major, double minor) => ground.HeightAtPixel(course.AlongRows ? new(major, minor) : new(minor, major));

    // Lists the samples that may be corners. Well before the nearest receiver, one under a chord between others is none.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int PickCorners(int nearest, int count)
    {
        var (units, hull, last) = (heights, corners, lastCorner);
        var (kept, i) = (0, 0);
        for (; i < count; i++)
        {
            while (i >= EveryFew && i + (3 * EveryFew) < nearest)
            {
                ref var at = ref units[i + 1];
                var twice = Vector256.LoadUnsafe(ref at) << 1;
                var counts = Vector256.GreaterThan(Above(ref at, twice, 1), Vector256.Create(Bend)) | Vector256.CreateScalar(-1);
                var least = Vector256.Min(Above(ref at, twice, 2), Above(ref at, twice, 4));
                for (var reach = EveryFew; reach <= i && i + reach + (2 * EveryFew) < nearest; reach *= 2)
                {
                    least = Vector256.Min(least, Above(ref at, twice, reach));
                }

                // Samples that do not count may lie this far above the hull of those that do.
                var high = Vector256.GreaterThan(least, Vector256.Create(-Bend * EveryFew * EveryFew));
                for (var bits = (counts & high).ExtractMostSignificantBits(); bits != 0; bits &= bits - 1)
                {
                    hull[++kept].Sample = i + BitOperations.TrailingZeroCount(bits);
                }

                i += EveryFew;
            }

            hull[kept + 1].Sample = i;
            kept += (2 * units[i + 1]) - units[i] - units[i + 2] > Bend | (i & (EveryFew - 1)) == 0 | i < EveryFew ? 1 : 0;
            last[i + 1] = kept;
        }

        return kept;

        // Twice the samples' heights above the chords between their neighbours so far to either side.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector256<int> Above(ref int at, Vector256<int> twice, int reach) =>
            twice - Vector256.LoadUnsafe(ref Unsafe.Subtract(ref at, reach)) - Vector256.LoadUnsafe(ref at, (nuint)reach);
    }

    // Andrew's monotone chain. A corner links to the one before it, so the hulls of all prefixes stay.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LinkHulls(int count)
    {
        var hull = corners;
        for (var index = 1; index <= count; index++)
        {
            var (sample, previous) = (hull[index].Sample, index - 1);
            var height = heights[sample + 1];
            while (previous > 0 && hull[previous] is var top && top.Previous > 0
                && (long)(height - top.Height) * top.Run >= (long)top.Rise * (sample - top.Sample))
            {
                previous = top.Previous;
            }

            var distance = (float)(first + (sample * course.Step));
            var slope = (float)((height / UnitsPerM) - course.AntennaZ) / distance;
            var (rise, run) = (height - hull[previous].Height, sample - hull[previous].Sample);
            hull[index] = new Corner(sample, height, rise, run, previous, distance, slope, gradients[sample + 1]);
        }
    }

    /// <summary>A line that is straight on the map, as a parabola on the raster.</summary>
    /// <param name="AlongRows">Whether the major axis is that of the columns' numbers.</param>
    /// <param name="Sign">The way in which it runs along the major axis.</param>
    /// <param name="Major">The antenna's pixel coordinate on the major axis.</param>
    /// <param name="Step">Pixels from one sample to the next.</param>
    /// <param name="PixelM">The ray's length over one pixel of the major axis.</param>
    internal readonly record struct Course(
        bool AlongRows, int Sign, double Major, double Minor, double Slope, double Curve, double Step, double PixelM, double AntennaZ)
    {
        /// <summary>The Earth's fall in metres at a distance of one pixel.</summary>
        public double Fall { get; } = PixelM * PixelM / (2 * EarthRadiusM);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<double> MinorAt(Vector256<double> distances) =>
            Vector256.Create(Minor) + (distances * (Vector256.Create(Slope) + (distances * Curve)));
    }

    /// <param name="Rise">Of the hull's edge that ends here, in units over <paramref name="Run"/> samples.</param>
    /// <param name="Slope">From the antenna, in metres a pixel.</param>
    /// <param name="Gradient">Of the ground along the minor axis.</param>
    internal record struct Corner(int Sample, int Height, int Rise, int Run, int Previous, float Distance, float Slope, float Gradient);
}
