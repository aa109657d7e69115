using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace TiledPlanner.Core.Vectors;

internal static class Gather
{
    /// <summary>Eight values of four bytes each. The indices are not checked, and must lie within the values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe Vector256<T> Of<T>(ReadOnlySpan<T> values, Vector256<int> at)
        where T : unmanaged
    {
        // Plain loads: on Zen 3 the gather instruction is slower.
        fixed (T* first = values)
        {
            var p = (int*)first;
            return Vector256.Create(p[at[0]], p[at[1]], p[at[2]], p[at[3]], p[at[4]], p[at[5]], p[at[6]], p[at[7]]).As<int, T>();
        }
    }
}
