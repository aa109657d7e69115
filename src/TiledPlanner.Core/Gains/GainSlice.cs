using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using TiledPlanner.Core.Space;

namespace TiledPlanner.Core.Gains;

/// <summary>The gains of every station that is heard in a box of cells, and which of the cells are blocked. Immutable.</summary>
internal sealed class GainSlice
{
    // For each slot, wordsPerSet words with a bit for each block that hears it. With a tolerance there are none.
    private readonly ulong[] hearing;
    private readonly int wordsPerSet;

    public GainSlice(SliceData data)
    {
        Data = data;
        var heard = data.Heard.ToArray();
        StationBySlot = [.. heard.Select(station => station.Number)];
        HeardStations = StationBySlot.Sort();
        GainAtNoise = [.. heard.Select(station => (float)Math.Pow(10, station.GainAtNoiseDb / 10))];
        Runs = [.. heard.Select(station => station.Run)];
        SlotsOnCarrierOf = new (ushort, ushort)[heard.Length];
        for (int first = 0, end; first < heard.Length; first = end)
        {
            end = Array.FindIndex(Runs, first, run => run >> 1 != Runs[first] >> 1) is >= 0 and var next ? next : heard.Length;
            SlotsOnCarrierOf.AsSpan(first..end).Fill(((ushort)first, (ushort)end));
        }

        wordsPerSet = data.Tolerance is null ? (data.Layout.Count + 63) / 64 : 0;
        hearing = new ulong[heard.Length * wordsPerSet];
        if (wordsPerSet > 0)
        {
            FindHearingBlocks();
        }
    }

    public SliceData Data { get; }

    public ImmutableArray<int> StationBySlot { get; }

    /// <summary>Each slot's <see cref="HeardStation.Run"/>.</summary>
    public int[] Runs { get; }

    /// <summary>By slot: the slots that share its carrier, up to but not including the end.</summary>
    public (ushort First, ushort End)[] SlotsOnCarrierOf { get; }

    /// <summary>By slot: the linear gain at which a station is just heard. A power times this is its gain.</summary>
    public float[] GainAtNoise { get; }

    /// <summary>For exact gains. Found on first use, in about twice the time of SINR.</summary>
    public StrongestEntries Strongest => field ??= new StrongestEntries(this);

    public CellBox Box => Data.Box;

    /// <summary>The map-wide numbers, ascending, of the stations heard in any unblocked cell.</summary>
    public ImmutableArray<int> HeardStations { get; }

    /// <summary>The memory that it holds.</summary>
    public long Bytes => Data.Bytes.Length + (hearing.LongLength * sizeof(ulong)) + (Runs.Length * 5L * sizeof(int))
        + (Data.Tolerance is null && Runs is [.., var last] ? StrongestEntries.BytesFor(Data, carriers: (last >> 1) + 1) : 0);

    /// <summary>What <see cref="ToBytes"/> gives, without the copy.</summary>
    public ReadOnlyMemory<byte> Stored => Data.Bytes;

    /// <summary>The slice keeps the bytes, which must not change afterwards. Null when they are damaged or in an older format.</summary>
    /// <exception cref="BadInputException">They are in a newer format.</exception>
    public static GainSlice? FromBytes(ReadOnlyMemory<byte> bytes) => SliceData.Open(bytes) is { } data ? new GainSlice(data) : null;

    /// <summary>Whether bytes that <see cref="FromBytes"/> turned down are an earlier release's, and not damaged.</summary>
    public static bool IsOlderFormat(ReadOnlySpan<byte> bytes) => SliceData.FormatOf(bytes) < SliceData.Format;

    public byte[] ToBytes() => Stored.ToArray();

    /// <summary>For exact gains: sets the bit of each block that hears a slot's station.</summary>
    public void MarkBlocksHearing(int slot, Span<ulong> blocks)
    {
        for (var word = 0; word < wordsPerSet; word++)
        {
            blocks[word] |= hearing[(slot * wordsPerSet) + word];
        }
    }

    /// <summary>A station's gain over <see cref="Box"/> in (z, y, x) order: NaN where blocked, -inf where not heard.</summary>
    /// <remarks>With a tolerance it is up to half of that too low.</remarks>
    public float[] GainDb(int station)
    {
        var (slot, layout, gainDb) = (StationBySlot.IndexOf(station), Data.Layout, new float[Box.Count]);
        var gainAtNoiseDb = slot < 0 ? 0 : Data.Heard[slot].GainAtNoiseDb;
        BlockFloats power = default;
        for (var block = 0; block < layout.Count; block++)
        {
            ReadPowers(slot, block, ref power);
            var (stack, blocked) = (layout.StackOf(block), Data.Blocked[block]);
            for (var lane = 0; lane < BlockLayout.Lanes; lane++)
            {
                var cell = new Cell(stack.X + (lane % BlockLayout.Width), stack.Y + (lane / BlockLayout.Width), Box.Z + (block % Box.Nz));
                if (Box.Contains(cell))
                {
                    gainDb[Box.IndexOf(cell)] =
                        ((blocked >> lane) & 1) != 0 ? float.NaN : (float)(gainAtNoiseDb + (10 * Math.Log10(power[lane])));
                }
            }
        }

        return gainDb;
    }

    private void ReadPowers(int slot, int block, ref BlockFloats power)
    {
        power = default;
        var rows = power.Rows;
        if (Data.Tolerance is not { } tolerance)
        {
            foreach (ref var entry in Data.Blocks.Of(block, slot))
            {
                for (var row = 0; row < rows.Length; row++)
                {
                    rows[row] = Data.Code.DecodeRow(in entry, row);
                }
            }

            return;
        }

        var (around, stack) = (Data.Layout.Box, Data.Layout.StackOf(block));
        var (x, y) = (stack.X % PatchTree.Side, stack.Y % PatchTree.Side);
        var first = PatchTree.FirstNode(around, stack.X - around.X, stack.Y - around.Y, block % around.Nz);
        for (var row = 0; row < rows.Length; row++)
        {
            foreach (var coarse in Data.CoarseBlocks.Of(block, slot))
            {
                rows[row] += coarse.Row(row, tolerance.Step);
            }

            for (var node = PatchTree.LeafAt(x, y); node > 0; node /= 2)
            {
                foreach (ref var packed in Data.Quadratics.Of(first + node, slot))
                {
                    var box = PatchTree.Boxes[node];
                    var columns = packed.Times(1).At(Quadratic.Coordinates(x - box.X, box.Nx));
                    rows[row] += columns.At(Quadratic.Coordinate(y + row - box.Y, box.Ny));
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindHearingBlocks()
    {
        var starts = Data.Blocks.Starts;
        var slots = Data.Blocks.Slots;
        for (var block = 0; block < starts.Length - 1; block++)
        {
            foreach (var slot in slots[starts[block]..starts[block + 1]])
            {
                hearing[(slot * wordsPerSet) + (block >> 6)] |= 1UL << block;
            }
        }
    }
}
