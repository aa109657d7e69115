using System.Collections.Immutable;
using System.Runtime.InteropServices;
using MessagePack;
using TiledPlanner.Core.Maps;
using TiledPlanner.Core.Space;

namespace TiledPlanner.Core.Tiles;

/// <summary>
/// Asks for one value in each square of <paramref name="Step"/> cells that <paramref name="Cells"/> touches: its first, or its worst.
/// The box begins <paramref name="InsetX"/> and <paramref name="InsetY"/> cells into the first square.
/// </summary>
[MessagePackObject]
[WireTag(7)]
internal sealed record LayerCall(
    int Tile,
    [property: Key(1)] LayerKind Kind,
    [property: Key(2)] CellBox Cells,
    [property: Key(3)] int Step,
    [property: Key(4)] double TargetDb,
    [property: Key(5)] int Station,
    [property: Key(6)] bool Worst,
    [property: Key(7)] int InsetX,
    [property: Key(8)] int InsetY,
    [property: Key(9)] double? HeightM,
    [property: Key(10)] bool NearestInBand) : TileCall<Func<int, float>>(Tile)
{
    /// <summary>A value that any other is worse than.</summary>
    public static float BestOf(LayerKind kind) =>
        kind is LayerKind.Harm or LayerKind.Sigma ? float.NegativeInfinity : float.PositiveInfinity;

    /// <summary>NaN, for a blocked cell, is worse than any number.</summary>
    public static float Worse(LayerKind kind, float a, float b) => BestOf(kind) < 0 ? MathF.Max(a, b) : MathF.Min(a, b);

    public (int Columns, int Rows) Squares() => (((InsetX + Cells.Nx - 1) / Step) + 1, ((InsetY + Cells.Ny - 1) / Step) + 1);

    /// <summary>The layer's value at an index into the tile's box.</summary>
    protected override async ValueTask<Func<int, float>> ReadAsync(TileView tile)
    {
        var sinr = await tile.SinrAsync().ConfigureAwait(false);
        var gains = Kind is LayerKind.Gain or LayerKind.Uplink or LayerKind.Harm
            ? (await tile.GainsAsync().ConfigureAwait(false)).Slice
            : null!;
        var plane = Kind switch
        {
            LayerKind.Gain => gains.GainDb(Station),
            LayerKind.Uplink => sinr.Uplink(gains, tile.Scenario.Radio.Uplink).UplinkDb,
            LayerKind.Harm => sinr.Uplink(gains, tile.Scenario.Radio.Uplink).HarmDb,
            _ => null,
        };
        return index => sinr.SinrDbAt(index) is var db && float.IsNaN(db) ? db : Kind switch
        {
            LayerKind.Covered => sinr.DbAt(index) >= TargetDb ? 1 : 0,
            LayerKind.Server => sinr.StationAt(index) is >= 0 and var station ? station : float.NegativeInfinity,
            LayerKind.Sigma => sinr.SigmaDbAt(index),
            LayerKind.Measured => sinr.IsMeasured(index) ? 1 : 0,
            _ => plane?[index] ?? db,
        };
    }

    protected override TileReply Answer(Func<int, float> valueAt, TileView tile)
    {
        var ((columns, rows), stride, box, map) = (Squares(), Worst ? 1 : Step, tile.Box, tile.Map);
        var bands = NearestInBand ? map.Terrain?.LayersIn(map.Grid, Cells) : null;
        var values = new float[columns * rows * Cells.Nz];
        Array.Fill(values, BestOf(Kind));
        for (var z = 0; z < Cells.Nz; z++)
        {
            for (var y = 0; y < Cells.Ny; y += stride)
            {
                var worst = values.AsSpan(((z * rows) + ((InsetY + y) / Step)) * columns, columns);
                for (var x = 0; x < Cells.Nx; x += stride)
                {
                    var cell = new Cell(Cells.X + x, Cells.Y + y, HeightM is null ? Cells.Z + z : LayerAtHeight(x, y));

                    ref var square = ref worst[(InsetX + x) / Step];
                    square = Worse(Kind, square, box.Contains(cell) ? valueAt(box.IndexOf(cell)) : float.NaN);
                }
            }
        }

        return new LayerReply(ImmutableCollectionsMarshal.AsImmutableArray(values));

        int LayerAtHeight(int x, int y)
        {
            var centre = map.Grid.CentreOf(new Cell(Cells.X + x, Cells.Y + y, 0));
            var z = map.GroundZ(centre.X, centre.Y) + HeightM!.Value;
            return bands?[(y * Cells.Nx) + x] is { IsEmpty: false } band
                ? Math.Clamp((int)Math.Floor((z - map.Grid.Min.Z) / map.Grid.CellM), band.First, band.End - 1)
                : map.Grid.LayerAt(z) ?? -1;
        }
    }
}

[MessagePackObject]
[WireTag(8)]
internal sealed record LayerReply([property: Key(0)] ImmutableArray<float> Values) : TileReply;
