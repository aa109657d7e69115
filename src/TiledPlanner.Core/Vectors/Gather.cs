using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace TiledPlanner.Core.Vectors;

internal static class Gather
{
    /// <summary>Eight values of four bytes each. The indices are not checked, and must lie within the values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe Vector256<T> Of<T>(ReadOnlySpan<T> values, Vector256<int> at)
        where T : unmanaged
    {
        fixed (T* first = values)
        {
            var p = (int*)first;
            var found = Avx2.IsSupported
                ? Avx2.GatherVector256(p, at, sizeof(int))
                : Vector256.Create(p[at[0]], p[at[1]], p[at[2]], p[at[3]], p[at[4]], p[at[5]], p[at[6]], p[at[7]]);
            return found.As<int, T>();
        }
    }
}
