using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using TiledPlanner.Core.Feasibility;
using TiledPlanner.Core.Flights;
using TiledPlanner.Core.Routing;
using TiledPlanner.Core.Space;

namespace TiledPlanner.Core.Planning;

/// <summary>The cells of the tiles along a route. It remembers the last tile, since a walk stays in one for many cells.</summary>
internal struct RouteCells : ICellStates
{
    private readonly Tiling tiling;
    private readonly Dictionary<int, TileMasks> tiles = [];
    private TileMasks current;
    private CellBox box;
    private CellMask.Reader covered;

    public RouteCells(Tiling tiling, IReadOnlyList<Leg> legs)
    {
        this.tiling = tiling;
        foreach (var states in legs.SelectMany(leg => leg.Surroundings))
        {
            tiles[tiling.OwnerOf(states.Covered.Box.CellAt(0))] = states;
        }

        Enter(legs[0].Surroundings[0]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CellState At(int x, int y, int z)
    {
        var (i, j, k) = (x - box.X, y - box.Y, z - box.Z);
        return (uint)i < (uint)box.Nx && (uint)j < (uint)box.Ny && (uint)k < (uint)box.Nz && covered.Has(i, j, k)
            ? CellState.Covered
            : AtAny(x, y, z);
    }

    /// <inheritdoc cref="PriceOfCell"/>
    public (double Price, int Station) PriceAt(Cell cell, bool isOutageFlown) =>
        At(cell.X, cell.Y, cell.Z) is var state && (state == CellState.Blocked || (state == CellState.Uncovered && !isOutageFlown))
            ? (double.PositiveInfinity, -1)
            : (current.Prices?.PriceAt(cell) ?? 1, current.Prices?.StationAt(cell) ?? -1);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private CellState AtAny(int x, int y, int z) => !box.Contains(new Cell(x, y, box.Z)) && !MoveTo(x, y) ? CellState.Blocked
        : current.Covered.Has(x, y, z) ? CellState.Covered
        : current.Unblocked?.Has(x, y, z) is true ? CellState.Uncovered
        : CellState.Blocked;

    [MemberNotNull(nameof(current))]
    private void Enter(TileMasks tile) => (current, box, covered) = (tile, tile.Covered.Box, new CellMask.Reader(tile.Covered));

    private bool MoveTo(int x, int y)
    {
        // A border cell is also in the tiles that own the cells to its west and south.
        for (var shift = 0; shift < 4; shift++)
        {
            var owner = tiling.OwnerOf(new Cell(x - (shift & 1), y - (shift >> 1), 0));
            if (tiles.TryGetValue(owner, out var states) && states.Covered.Box.Contains(new Cell(x, y, states.Covered.Box.Z)))
            {
                Enter(states);
                return true;
            }
        }

        return false;
    }
}
