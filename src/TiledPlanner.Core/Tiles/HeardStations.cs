using System.Buffers;
using System.Collections.Immutable;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using TiledPlanner.Core.Caching;

namespace TiledPlanner.Core.Tiles;

/// <summary>
/// The stations that a tile hears. The object stands for the tile's gains in the keys of later stages, which so outlive the gains.
/// </summary>
internal sealed class HeardStations(ImmutableArray<int> numbers) : ISized
{
    public ImmutableArray<int> Numbers => numbers;

    public long Bytes => 64 + (sizeof(int) * numbers.Length);

    /// <summary>A version that changes no station heard here has the same hash, so it finds the SINR of the version before.</summary>
    public UInt128 HashOf(ImmutableArray<double> loads, ImmutableArray<bool> onAir)
    {
        var values = ArrayPool<double>.Shared.Rent(numbers.Length);
        for (var i = 0; i < numbers.Length; i++)
        {
            values[i] = numbers[i] < onAir.Length && onAir[numbers[i]] ? loads[numbers[i]] : -1;
        }

        var hash = XxHash128.HashToUInt128(MemoryMarshal.AsBytes(values.AsSpan(0, numbers.Length)));
        ArrayPool<double>.Shared.Return(values);
        return hash;
    }
}
