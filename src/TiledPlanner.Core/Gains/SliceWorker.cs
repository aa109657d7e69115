using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using TiledPlanner.Core.Gains.Sight;
using TiledPlanner.Core.Radio;
using TiledPlanner.Core.Space;
using TiledPlanner.Core.Vectors;

namespace TiledPlanner.Core.Gains;

/// <summary>
/// Works out the gains in one box at a time, site by site, in buffers that it keeps. A site that cannot be heard drops out in three steps:
/// for the whole box, for each patch of it, and for each stack of blocks.
/// </summary>
internal sealed class SliceWorker
{
    private const int PatchSide = PatchTree.Side;

    private readonly RadioScene scene;
    private readonly SiteView view = new();
    private readonly TerrainSweep? sweep;
    private readonly PatchFitter? fitter;
    private Lazy<BoxCells> cells = null!;
    private CellBox wanted;
    private BlockLayout layout;

    public SliceWorker(RadioScene scene)
    {
        (this.scene, Writer) = (scene, new SliceWriter(scene));
        sweep = scene.Scenario.Terrain is { } terrain ? new TerrainSweep(terrain.Ground, scene.Grid) : null;
        fitter = scene.Tolerance is { } tolerance ? new PatchFitter(tolerance, Writer) : null;
    }

    public SliceWriter Writer { get; }

    public BoxCells Cells => cells.Value;

    /// <param name="blocked">From an earlier slice of the box, if there is one.</param>
    public void Begin(CellBox box, uint[]? blocked)
    {
        (wanted, layout) = (box, new BlockLayout(fitter is null ? box : PatchTree.Around(box, scene.Grid)));
        cells = new(() => new BoxCells(scene, layout.Box, blocked));
        Writer.Begin(box);
    }

    public void Add(AntennaSite site, LaneWidth width)
    {
        if (Sight(site, null, layout.Box) is null)
        {
            return;
        }

        var skyline = scene.SkylineOf(site);
        if (Sight(site, skyline, layout.Box) is null)
        {
            return;
        }

        sweep?.Sweep(site, Cells);
        switch (width)
        {
            case LaneWidth.Bits512:
                AddPatches<Lanes512>(site, skyline);
                break;
            case LaneWidth.Bits256:
                AddPatches<Lanes256>(site, skyline);
                break;
            default:
                AddPatches<Lanes128>(site, skyline);
                break;
        }
    }

    public void AddGainMap(Transmitter transmitter)
    {
        var map = transmitter.Station.GainMap!;
        BlockFloats power = default;
        for (var number = 0; NextPatch(ref number) is { } patch;)
        {
            if (!map.Box.SharesColumns(patch))
            {
                continue;
            }

            fitter?.Begin(Cells, patch, wanted);
            var blocks = new BlockLayout(patch);
            for (var inPatch = 0; inPatch < blocks.Count; inPatch++)
            {
                var (stack, z) = (blocks.StackOf(inPatch), inPatch % patch.Nz);
                var (corner, block) = (new Cell(stack.X, stack.Y, stack.Z + z), FirstBlockOf(stack) + z);
                if (Cells.HasOpenCell(block))
                {
                    GainKernel<Lanes128>.Mapped(transmitter, map, corner, ref power);
                    Write<Lanes128>(0, transmitter, corner, block, power, Cells[block]);
                }
            }

            fitter?.Flush(1);
        }
    }

    private CellBox? NextPatch(ref int number)
    {
        var (row, column) = Math.DivRem(number++, PatchTree.Count(layout.Box.Nx));
        return row * PatchSide < layout.Box.Ny ? layout.Part(column * PatchSide, row * PatchSide, PatchSide, PatchSide) : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FirstBlockOf(CellBox stack) => layout.Locate(stack.X - layout.Box.X, stack.Y - layout.Box.Y, 0).Block;

    /// <summary>How far a site is from some cells, and whether it sees them. Null if none of them can hear it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double NearM, Visibility Visibility)? Sight(AntennaSite site, Skyline? skyline, CellBox box)
    {
        var low = scene.Grid.CentreOf(new Cell(box.X, box.Y, box.Z));
        var high = scene.Grid.CentreOf(new Cell(box.X + box.Nx - 1, box.Y + box.Ny - 1, box.Z + box.Nz - 1));
        var wedge = Wedge.Around(new Bounds(low.X, low.Y, high.X, high.Y), site.Position);
        var visibility = scene.Scenario.Radio.LineOfSight == LineOfSight.Never
            ? Visibility.Hidden
            : skyline?.VisibilityOf(wedge, low.Z - site.Position.Z, high.Z - site.Position.Z) ?? Visibility.Clear;
        return wedge.NearM <= (visibility == Visibility.Hidden ? site.HiddenRangeM : site.ClearRangeM) ? (wedge.NearM, visibility) : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPatches<T>(AntennaSite site, Skyline? skyline)
        where T : struct, ILanes<T>
    {
        for (var number = 0; NextPatch(ref number) is { } patch;)
        {
            if (Sight(site, skyline, patch) is null)
            {
                continue;
            }

            fitter?.Begin(Cells, patch, wanted);
            var blocks = new BlockLayout(patch);
            for (var y = 0; y < patch.Ny; y += BlockLayout.Height)
            {
                for (var x = 0; x < patch.Nx; x += BlockLayout.Width)
                {
                    AddStack<T>(site, skyline, blocks.Part(x, y, BlockLayout.Width, BlockLayout.Height));
                }
            }

            fitter?.Flush(site.Transmitters.Length);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddStack<T>(AntennaSite site, Skyline? skyline, CellBox stack)
        where T : struct, ILanes<T>
    {
        if (Sight(site, skyline, stack) is not var (nearM, visibility))
        {
            return;
        }

        view.MoveTo(site, skyline, visibility, scene.Grid, stack.X, stack.Y);
        GainKernel<T>.MeasureColumns(view);
        BlockFloats power = default, pathLossLog2 = default;
        var box = Cells;
        for (int z = stack.Z, block = FirstBlockOf(stack); z < stack.Z + stack.Nz; z++, block++)
        {
            if (!box.HasOpenCell(block))
            {
                continue;
            }

            GainKernel<T>.MeasureLayer(view, z, scene.Grid.CentreOf(new Cell(0, 0, z)).Z, box[block]);
            var carrierGhz = 0.0;
            for (var station = 0; station < site.Transmitters.Length; station++)
            {
                var transmitter = site.Transmitters[station];
                if (nearM > (visibility == Visibility.Hidden ? transmitter.HiddenRangeM : transmitter.ClearRangeM))
                {
                    continue;
                }

                if (sweep is not null && transmitter.Station.CarrierGhz != carrierGhz)
                {
                    pathLossLog2 = carrierGhz == 0 ? view.LossLog2 : pathLossLog2;
                    carrierGhz = transmitter.Station.CarrierGhz;
                    GainKernel<T>.Diffract(view, pathLossLog2, sweep.Obstruction[block], carrierGhz);
                }

                if (GainKernel<T>.MayBeHeard(transmitter, view))
                {
                    Receive<T>(transmitter, ref power);
                    Write<T>(station, transmitter, new Cell(stack.X, stack.Y, z), block, power, box[block]);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Receive<T>(Transmitter transmitter, ref BlockFloats power)
        where T : struct, ILanes<T>
    {
        switch (transmitter.Station.Antenna)
        {
            case UlaAntenna or FilledUlaAntenna:
                GainKernel<T>.Ula(transmitter, view, ref power);
                break;
            case PatternAntenna pattern:
                GainKernel<T>.Pattern(transmitter, pattern, view, ref power);
                break;
            default:
                GainKernel<T>.Isotropic(transmitter, view, ref power);
                break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Write<T>(int station, Transmitter transmitter, Cell corner, int block, in BlockFloats power, in BoxCells.Block open)
        where T : struct, ILanes<T>
    {
        var rank = scene.RankByNumber[transmitter.Number];
        if (fitter is not null)
        {
            fitter.Add(station, rank, corner, power, open.Open);
        }
        else if (GainKernel<T>.Encode(power, open.Open, scene.Code, ref Unsafe.As<Vector512<float>, float>(ref Writer.Blocks.Next())))
        {
            Writer.Blocks.Keep(rank, block);
        }
    }
}
