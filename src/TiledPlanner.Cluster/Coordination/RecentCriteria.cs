using TiledPlanner.Core.Maps;
using TiledPlanner.Core.Routing;
using TiledPlanner.Core.Routing.Exact;

namespace TiledPlanner.Cluster.Coordination;

/// <summary>The few criteria worth preparing before anyone asks.</summary>
internal sealed class RecentCriteria(TimeProvider clock)
{
    public const int Limit = 4;

    /// <summary>A portal graph and landmarks cost as much as hundreds of routes, so they are made only after this many.</summary>
    public const int RoutesBeforeBounds = 8;

    public static readonly TimeSpan Lifetime = TimeSpan.FromMinutes(10);

    private readonly Dictionary<Criteria, Use> uses = [];

    /// <summary>Those of the last while, the most used first.</summary>
    public List<Criteria> InUse =>
        [.. uses.Where(pair => IsFresh(pair.Value)).OrderByDescending(pair => pair.Value.Routes).Select(pair => pair.Key)];

    public void Note(RouteRequest request)
    {
        if (request.Target?.Db is null)
        {
            return;
        }

        var criteria = Criteria.Of(request);
        if (!uses.TryGetValue(criteria, out var use) && uses.Count == Limit)
        {
            // A sweep over many targets pushes out its own, and not those in steady use.
            uses.Remove(uses.MinBy(pair => (pair.Value.Routes > 1 && IsFresh(pair.Value), pair.Value.Last)).Key);
        }

        var mode = request.MaxOutageM > 0 ? (RouteMode?)null : request.Mode ?? RouteMode.Exact;
        uses[criteria] = new Use(
            clock.GetTimestamp(), use.Routes + 1, use.Exact + (mode == RouteMode.Exact ? 1 : 0),
            use.Fast + (mode == RouteMode.Fast ? 1 : 0));
    }

    public bool WantsPortalGraph(Criteria criteria) => uses[criteria].Exact + uses[criteria].Fast >= RoutesBeforeBounds;

    /// <summary>Landmarks serve exact routes, and crossings fast ones.</summary>
    public BoundsParts PartsWanted(Criteria criteria) =>
        (uses.GetValueOrDefault(criteria).Exact >= RoutesBeforeBounds ? BoundsParts.Landmarks : BoundsParts.None)
        | (uses.GetValueOrDefault(criteria).Fast >= RoutesBeforeBounds ? BoundsParts.Crossings : BoundsParts.None);

    private bool IsFresh(Use use) => clock.GetElapsedTime(use.Last) < Lifetime;

    private readonly record struct Use(long Last, long Routes, long Exact, long Fast);
}
