using TiledPlanner.Core.Routing;

namespace TiledPlanner.Core.Maps;

/// <summary>All in a request that decides whether a cell may be flown, and at what price. Compared by value.</summary>
/// <param name="TargetDb">Negative infinity while the best target is not known.</param>
internal sealed record Criteria(double TargetDb)
{
    /// <summary>The map as it is: its own loads and zones, and no target.</summary>
    public static Criteria None { get; } = new(double.NegativeInfinity);

    public double? AssumeLoad { get; init; }

    public double? StaleAfterS { get; init; }

    public double? LoadMargin { get; init; }

    public TimeRange? During { get; init; }

    public double? UplinkTargetDb { get; init; }

    public double? HarmLimitDb { get; init; }

    public double? Confidence { get; init; }

    public Costs? Costs { get; init; }

    public ZoneSet Avoid { get; init; } = ZoneSet.Empty;

    public bool AssumesLoads => (AssumeLoad ?? StaleAfterS ?? LoadMargin) is not null;

    public static Criteria Of(RouteRequest request) => new(request.Target?.Db ?? double.NegativeInfinity)
    {
        AssumeLoad = request.AssumeLoad,
        StaleAfterS = request.StaleAfterS,
        LoadMargin = request.LoadMargin,
        During = request.During,
        UplinkTargetDb = request.UplinkTargetDb,
        HarmLimitDb = request.HarmLimitDb,
        Confidence = request.Confidence,
        Costs = request.Costs,
        Avoid = request.Avoid is { IsDefaultOrEmpty: false } zones ? ZoneSet.Of(zones).During(request.During) : ZoneSet.Empty,
    };

    /// <summary>The inverse of <see cref="Of"/>.</summary>
    public RouteRequest ToRequest() => new()
    {
        Target = new Target(double.IsFinite(TargetDb) ? TargetDb : null),
        AssumeLoad = AssumeLoad,
        StaleAfterS = StaleAfterS,
        LoadMargin = LoadMargin,
        During = During,
        UplinkTargetDb = UplinkTargetDb,
        HarmLimitDb = HarmLimitDb,
        Confidence = Confidence,
        Costs = Costs,
        Avoid = Avoid.IsEmpty ? null : Avoid.Zones,
    };

    /// <summary>The same rules on the version's own loads, from which an answer's figures come.</summary>
    public Criteria OnOwnLoads() => this with { AssumeLoad = null, StaleAfterS = null, LoadMargin = null };
}
