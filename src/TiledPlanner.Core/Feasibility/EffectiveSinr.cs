using System.Runtime.CompilerServices;
using TiledPlanner.Core.Caching;
using TiledPlanner.Core.Gains;
using TiledPlanner.Core.Maps;
using TiledPlanner.Core.Measurements;
using TiledPlanner.Core.Radio;
using TiledPlanner.Core.Routing;
using TiledPlanner.Core.Sinr;
using TiledPlanner.Core.Space;

namespace TiledPlanner.Core.Feasibility;

/// <summary>
/// A tile's SINR as a request's criteria count it: lowered by their margins, and NaN where a cell may not be flown. Every rule for cells is
/// applied here and nowhere else. Indices are into the tile's box.
/// </summary>
/// <param name="sigmas">The request's confidence, as a multiple of each cell's sigma.</param>
internal sealed class EffectiveSinr(SinrSlice sinr, ZoneMask? zones, UplinkMask? uplink, TileMeasurements measured, float sigmas)
{
    /// <summary>The map's own SINR, measured or predicted; NaN where the cell is blocked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float SinrDbAt(int index) =>
        zones?.Blocked?[index] is true ? float.NaN : measured.Cells?.SinrDb(index, sinr.SinrDb[index]) ?? sinr.SinrDb[index];

    /// <summary>What is held against the target.</summary>
    public float DbAt(int index) => SinrDbAt(index) - MarginAt(index);

    public float SigmaDbAt(int index) => measured.Cells?.SigmaDb(index) ?? measured.UnmeasuredSigmaDb;

    public bool IsMeasured(int index) => measured.Cells?.IsMeasured(index) is true;

    public ReadOnlySpan<float> AllDb()
    {
        if (zones?.Blocked is null && uplink is null && measured.Cells is null && sigmas == 0)
        {
            return sinr.SinrDb;
        }

        var values = GC.AllocateUninitializedArray<float>(sinr.SinrDb.Length);
        for (var index = 0; index < values.Length; index++)
        {
            values[index] = DbAt(index);
        }

        return values;
    }

    public FeasibleCells Feasible(CellBox box, double cellM, double targetDb, Costs? costs) => new(
        box,
        AllDb(),
        targetDb,
        costs?.Outage is not null,
        costs?.HasPrices is not true ? null : flown => CellPrices.Of(
            flown,
            index => (float)costs.PriceOf(SinrDbAt(index), DbAt(index) >= targetDb, targetDb),
            sinr.StationAt,
            (costs.HandoverM ?? 0) / cellM));

    public int StationAt(int index) => sinr.StationAt(index);

    /// <summary>Over terrain, a cell above or below the tile's box is blocked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CellReading[] ReadingsAt(ReadOnlySpan<Cell> cells)
    {
        sinr.Prefetch(cells);
        var (box, readings) = (sinr.Layout.Box, new CellReading[cells.Length]);
        for (var i = 0; i < cells.Length; i++)
        {
            readings[i] = box.Contains(cells[i]) && box.IndexOf(cells[i]) is var index && SinrDbAt(index) is var db && !float.IsNaN(db)
                ? new CellReading(db, sinr.StationAt(cells[i])) { MarginDb = MarginAt(index) }
                : CellReading.Blocked;
        }

        return readings;
    }

    /// <summary>For a cell above or below the tile's box, those of the box's first cell stand in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CellDetail[] DetailsAt(ReadOnlySpan<Cell> cells, GainSlice gains, UplinkSettings settings)
    {
        var (box, details) = (gains.Box, new CellDetail[cells.Length]);
        foreach (var cell in cells)
        {
            if (!box.Contains(cell))
            {
                return DetailsAt(Within(box, cells.ToArray()), gains, settings);
            }
        }

        var (uplinkDb, harmDb) = gains.Uplink(sinr, settings, cells);
        for (var i = 0; i < cells.Length; i++)
        {
            var index = box.IndexOf(cells[i]);
            details[i] = new CellDetail(uplinkDb[i], harmDb[i], SigmaDbAt(index), IsMeasured(index));
        }

        return details;

        static Cell[] Within(CellBox box, Cell[] cells) => Array.ConvertAll(cells, cell => box.Contains(cell) ? cell : box.CellAt(0));
    }

    /// <summary>The uplink and the harm in all cells.</summary>
    public (float[] UplinkDb, float[] HarmDb) Uplink(GainSlice gains, UplinkSettings settings) => gains.Uplink(sinr, settings);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float MarginAt(int index) => uplink?.Verdicts[index] switch
    {
        UplinkVerdict.Harmful => float.NaN,
        UplinkVerdict.TooWeak => float.PositiveInfinity,
        _ => sigmas == 0 ? 0 : sigmas * SigmaDbAt(index),
    };
}

/// <summary>The cells of a tile that zones block; null if they only come near.</summary>
internal sealed record ZoneMask(bool[]? Blocked) : ISized
{
    public long Bytes => 64 + (Blocked?.Length ?? 0);
}

/// <summary>A tile's measured cells, if it has any, and the sigma of the others.</summary>
internal sealed record TileMeasurements(MeasuredCells? Cells, float UnmeasuredSigmaDb) : ISized
{
    public long Bytes => 64 + (Cells?.Bytes ?? 0);
}
