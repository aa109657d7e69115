using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace TiledPlanner.Core.Gains;

/// <summary>
/// Bullington's construction for eight columns near one ray, a column in each lane. Their hulls share most corners, so those are walked
/// once. A lane passes over the corners that its own hull lacks, so its result does not depend on the other seven.
/// </summary>
internal sealed class BullingtonProfiles(TerrainRay ray)
{
    public const int Count = 8;

    private const float NoObstruction = -1e12f;

    // For each corner: its slope from the antenna, and x / (D - x).
    private (Vector256<float> Slope, Vector256<float> Ratio)[] corners = new (Vector256<float>, Vector256<float>)[64];
    private int cornerCount;
    private Vector256<float> ends;
    private Vector256<float> fallsM;
    private Vector256<float> scales;
    private Vector256<float> steepest;
    private Vector256<float> hasNoCorner;

    public TerrainRay Ray => ray;

    /// <summary>Takes up eight columns. Each corner's height is moved onto the column's own ray by the ground's gradient there.</summary>
    /// <param name="lengths">The columns' distances along the ray, which must be traced for them.</param>
    /// <param name="minors">Their pixel coordinates on the minor axis.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveTo(ReadOnlySpan<double> lengths, ReadOnlySpan<double> minors)
    {
        ref readonly var course = ref ray.Traced;
        var (low, high) = (Vector256.Create(lengths), Vector256.Create(lengths[4..]));
        var end = ends = Vector256.Narrow(low, high);
        var turns = Vector256.Narrow(
            (Vector256.Create(minors) - course.MinorAt(low)) / low, (Vector256.Create(minors[4..]) - course.MinorAt(high)) / high);
        fallsM = Vector256.Narrow(low * course.Fall * low, high * course.Fall * high);
        scales = Vector256.Narrow((low + low) / course.PixelM, (high + high) / course.PixelM);

        var next = ray.LastCorners(low, high, out var nearest, out var farthest);
        hasNoCorner = Vector256.Equals(next, Vector256<int>.Zero).AsSingle();
        corners = corners.Length < farthest ? new (Vector256<float>, Vector256<float>)[2 * farthest] : corners;

        // Up to the nearest column's last corner, every lane's hull is a part of that column's.
        var (most, kept, count) = (Vector256.Create(NoObstruction), corners, 0);
        var hull = ray.Corners;
        for (var index = farthest; index > 0; index = index > nearest ? index - 1 : hull[index].Previous)
        {
            ref readonly var corner = ref hull[index];
            var (onHull, distance) = (Vector256.Equals(next, Vector256.Create(index)), Vector256.Create(corner.Distance));
            var slope = Vector256.ConditionalSelect(
                onHull.AsSingle(), Vector256.Create(corner.Slope) + (turns * corner.Gradient), Vector256.Create(NoObstruction));
            kept[count++] = (slope, Vector256.ConditionalSelect(onHull.AsSingle(), distance / (end - distance), Vector256<float>.One));
            most = Vector256.MaxNative(most, slope);
            next = Vector256.ConditionalSelect(onHull, Vector256.Create(corner.Previous), next);
        }

        (steepest, cornerCount) = (most, count);
    }

    /// <summary>Bullington's v^2 times the wavelength, with v's sign, for one receiver in each column.</summary>
    /// <param name="risesM">Of the receivers above the antenna.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<float> Obstruction(Vector256<float> risesM)
    {
        // With u the ground's height above the line of sight: the greatest u / x and u / (D - x), and the least of their product.
        var sight = (risesM - fallsM) / ends;
        var (fromAntenna, fromReceiver, product) = (steepest - sight, Vector256.Create(NoObstruction), Vector256.Create(-NoObstruction));
        foreach (ref readonly var corner in corners.AsSpan(0, cornerCount))
        {
            var a = corner.Slope - sight;
            var b = a * corner.Ratio;
            fromReceiver = Vector256.MaxNative(fromReceiver, b);
            product = Vector256.MinNative(product, a * b);
        }

        var squared = Vector256.ConditionalSelect(
            Vector256.LessThan(fromAntenna, Vector256<float>.Zero), -product, fromAntenna * fromReceiver);
        return Vector256.ConditionalSelect(hasNoCorner, Vector256.Create(NoObstruction), squared * scales);
    }
}
