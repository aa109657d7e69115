using System.Collections.Immutable;
using TiledPlanner.Core.Space;
using TiledPlanner.Core.Tiles;

namespace TiledPlanner.Core.Routing.Distances;

/// <summary>Lower bounds on the distance from border cells to one goal: free space, and any landmarks or plan view.</summary>
internal sealed class GoalBounds
{
    // Those with the best bound at the start. Reading the others' distances costs more than it saves.
    private const int LandmarksUsed = 4;

    private readonly Cell goal;
    private readonly PlanViewDistances? plan;
    private readonly List<(Landmark Landmark, int AtGoal)> usable;

    public GoalBounds(Borders borders, ImmutableArray<Landmark> landmarks, RouteEnds ends, PlanViewDistances? plan = null)
    {
        (goal, this.plan) = (ends.Goal, plan);
        usable =
        [
            .. (from landmark in landmarks
                let atGoal = DistanceAt(landmark, ends.GoalTile, ends.FromGoal)
                where atGoal < Steps.Farthest
                orderby Math.Abs(DistanceAt(landmark, ends.StartTile, ends.FromStart) - atGoal) descending
                select (landmark, (int)atGoal)).Take(LandmarksUsed),
        ];

        long DistanceAt(Landmark landmark, int tile, SpreadReply fromEnd)
        {
            var sides = borders.SidesOf(tile);
            var least = uint.MaxValue;
            for (var way = 0; way < sides.Length; way++)
            {
                var distances = sides[way] == Borders.None ? null : landmark.Sides[sides[way]];
                least = Math.Min(least, SideMath.LeastSum(distances, fromEnd.Sides[way].AsSpan()));
            }

            return least;
        }
    }

    private bool KnowsMoreThanFreeSpace => plan is not null || usable.Count > 0;

    /// <summary>
    /// Whether the columns' bounds are worth carrying into tiles, and hold for routes up to a length: the first landmark's distances
    /// must not run out of range on them.
    /// </summary>
    public bool GivesDetours(int length) =>
        KnowsMoreThanFreeSpace && (long)usable.FirstOrDefault().AtGoal + length < TileExits.LongestRoute;

    public void Fill(int number, SideDistances side)
    {
        SideMath.Octile(side.Line, goal, side.Bounds);
        if (!KnowsMoreThanFreeSpace)
        {
            return;
        }

        plan?.Raise(number, side.Line, side.Bounds);
        foreach (var (landmark, atGoal) in usable)
        {
            SideMath.RaiseByLandmark(side.Bounds, landmark.Sides[number], atGoal);
        }

        // The first landmark reaches the goal, so cells that it does not reach cannot.
        var reached = usable.FirstOrDefault().Landmark?.Sides[number];
        SideMath.LeastInColumns(usable.Count > 0 && reached is null ? [] : side.Bounds, reached, side.ColumnBounds);
    }
}
