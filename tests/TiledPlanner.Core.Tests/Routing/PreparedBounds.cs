using TiledPlanner.Core.Caching;
using TiledPlanner.Core.Maps;
using TiledPlanner.Core.Routing.Exact;

namespace TiledPlanner.Core.Tests.Routing;

internal static class PreparedBounds
{
    public static Task<SearchBounds> PrepareAsync(LocalPlanner planner, double targetDb, bool isWhole = true) =>
        PrepareAsync(planner, new Criteria(targetDb), isWhole);

    /// <summary>Does at once what a coordinator's actor does in idle time, on the newest version.</summary>
    /// <param name="isWhole">False for the portal graph alone.</param>
    public static async Task<SearchBounds> PrepareAsync(LocalPlanner planner, Criteria criteria, bool isWhole = true)
    {
        var rounds = planner.Coordinator.Rounds(planner.StateOf(null), criteria, default);
        var bounds = await SearchBounds.ImproveAsync(rounds, null, BoundsParts.None);
        while (isWhole && bounds.Lacks(BoundsParts.All))
        {
            bounds = await SearchBounds.ImproveAsync(rounds, bounds, BoundsParts.All);
        }

        rounds.Cache.Post(new Store(SearchBounds.KeyOf(rounds.Criteria), bounds));
        return bounds;
    }
}
