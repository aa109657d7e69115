using System.IO.Hashing;
using System.Runtime.InteropServices;
using TiledPlanner.Core.Caching;
using TiledPlanner.Core.Space;

namespace TiledPlanner.Core.Feasibility;

/// <summary>The cells of a tile that a request may fly, and their prices: all that a search knows of radio, zones and ground.</summary>
internal sealed class FeasibleCells : ISized
{
    /// <param name="outageIsFlown">Outage has a price, so an exact search flies every unblocked cell.</param>
    /// <param name="price">Gives the prices of the cells that are flown.</param>
    public FeasibleCells(
        CellBox box, ReadOnlySpan<float> effectiveDb, double targetDb, bool outageIsFlown = false, Func<CellMask, CellPrices>? price = null)
    {
        (Covered, Unblocked) = (CellMask.At(targetDb, box, effectiveDb), CellMask.At(double.NegativeInfinity, box, effectiveDb));
        Flown = outageIsFlown ? Unblocked : Covered;
        (Skewed, Prices) = (new SkewedCells(Flown), price?.Invoke(Flown));
        var hash = new XxHash128(BitConverter.DoubleToInt64Bits(Prices?.HandoverCells ?? 0) ^ (outageIsFlown ? long.MinValue : 0));
        hash.Append(Covered.Bits.AsSpan());
        hash.Append(Unblocked.Bits.AsSpan());
        hash.Append(MemoryMarshal.AsBytes<float>(Prices?.Prices));
        hash.Append(MemoryMarshal.AsBytes<int>(Prices?.Stations));
        Fingerprint = hash.GetCurrentHashAsUInt128();
    }

    public CellBox Box => Covered.Box;

    public CellMask Covered { get; }

    /// <summary>The covered cells, and those that a route with outage may cross.</summary>
    public CellMask Unblocked { get; }

    /// <summary>Those of the two that an exact search flies.</summary>
    public CellMask Flown { get; }

    /// <summary><see cref="Flown"/> again.</summary>
    public SkewedCells Skewed { get; }

    /// <summary>Null where every metre costs 1.</summary>
    public CellPrices? Prices { get; }

    /// <summary>A hash of all this. Versions and criteria that give the same cells share their search structures by it.</summary>
    public UInt128 Fingerprint { get; }

    public long Bytes => 256 + (2L * Covered.Bits.Length) + Skewed.Bytes + (Prices?.Bytes ?? 0);
}
