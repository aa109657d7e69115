using TiledPlanner.Core.Routing.Sweeps;
using TiledPlanner.Core.Space;
using TiledPlanner.Core.Tiles;

namespace TiledPlanner.Core.Routing.Distances;

/// <summary>A start and a goal, each joined to the border of its tile, and to each other where they share one.</summary>
internal sealed record RouteEnds(Cell Start, int StartTile, SpreadReply FromStart, Cell Goal, int GoalTile, SpreadReply FromGoal)
{
    /// <summary>Whether the ends and the distances are those of columns, at z = 0.</summary>
    public bool InPlanView { get; init; }

    /// <summary>The same ends, for a search from the goal.</summary>
    public RouteEnds Reversed =>
        new(Goal, GoalTile, FromGoal with { AtProbe = FromStart.AtProbe }, Start, StartTile, FromStart) { InPlanView = InPlanView };

    /// <summary>Whether one of them cannot leave its tile, and does not meet the other there.</summary>
    public bool IsShutIn => FromStart.AtProbe == Steps.Unreached
        && (FromStart.Sides.All(side => side.IsEmpty) || FromGoal.Sides.All(side => side.IsEmpty));

    public static async Task<RouteEnds> JoinAsync(TileRounds rounds, Cell start, Cell goal, bool inPlanView = false)
    {
        (start, goal) = inPlanView ? (start with { Z = 0 }, goal with { Z = 0 }) : (start, goal);
        var replies = await rounds.CallAsync<SpreadReply>([From(rounds, start, goal, inPlanView), From(rounds, goal, null, inPlanView)])
            .ConfigureAwait(false);
        return Of(rounds, start, replies[0], goal, replies[1]) with { InPlanView = inPlanView };
    }

    public static RouteEnds Of(TileRounds rounds, Cell start, SpreadReply fromStart, Cell goal, SpreadReply fromGoal) =>
        new(start, rounds.Tiling.OwnerOf(start), fromStart, goal, rounds.Tiling.OwnerOf(goal), fromGoal);

    /// <summary>Joins one end alone: the start with its goal, or the goal with none.</summary>
    public static async Task<SpreadReply> JoinOneAsync(TileRounds rounds, Cell end, Cell? goal) =>
        (await rounds.CallAsync<SpreadReply>([From(rounds, end, goal, inPlanView: false)]).ConfigureAwait(false))[0];

    private static TileCall From(TileRounds rounds, Cell end, Cell? goal, bool inPlanView)
    {
        var (tiling, tile) = (rounds.Tiling, rounds.Tiling.OwnerOf(end));
        var probe = goal is { } other && tiling.OwnerOf(other) == tile ? goal : null;
        return inPlanView
            ? new PlanViewCall(tile, [Seed.At(tiling.ColumnsOf(tile), end, 0)], probe)
            : new SpreadCall(tile, [Seed.At(tiling.BoxOf(tile), end, 0)], Ceiling.None(tiling.BoxOf(tile)), probe);
    }
}
