using System.Text.Json.Serialization;
using TiledPlanner.Cluster;
using TiledPlanner.Core.Maps;
using TiledPlanner.Formats.Json;
using TiledPlanner.Server.Hosting;

namespace TiledPlanner.Server.Wire;

internal sealed record Probe(string Status);

/// <summary>A <see cref="MapStatus"/> under the names that answers use.</summary>
internal sealed record MapSummary(
    string Name,
    string MapId,
    DateTimeOffset Imported,
    long Version,
    long ReadyVersion,
    DateTimeOffset LoadsTime,
    double LoadsAgeS,
    int Tiles)
{
    /// <summary>Null from a server that knows no changes.</summary>
    public long? NetworkVersion { get; init; }

    public int StationsWithoutTime { get; init; }

    public double? OldestLoadAgeS { get; init; }

    public double? StaleAfterS { get; init; }

    public IReadOnlyList<FeedStatus>? Feeds { get; init; }

    public static MapSummary Of(MapStatus map) =>
        new(map.Name, map.Id, map.Imported, map.Version, map.ReadyVersion, map.LoadsTime, Math.Round(map.LoadsAgeS, 3), map.Tiles)
        {
            NetworkVersion = map.NetworkVersion,
            StationsWithoutTime = map.StationsWithoutTime,
            OldestLoadAgeS = map.OldestLoadAgeS,
            StaleAfterS = map.StaleAfterS,
            Feeds = [.. map.Feeds],
        };
}

internal sealed record MapList(IReadOnlyList<MapSummary> Maps);

internal sealed record LoadsOfVersion(long Version, IReadOnlyDictionary<string, double> Loads)
{
    /// <summary>When each load was measured. A station that still has the scenario's is not here.</summary>
    public IReadOnlyDictionary<string, DateTimeOffset>? Times { get; init; }

    public IReadOnlyList<string>? OffAir { get; init; }

    public static LoadsOfVersion Of(MapState state)
    {
        var stations = state.Map.Stations.Index().Where(station => !station.Item.Removed).ToList();
        return new(state.Version, new OrderedDictionary<string, double>(
            stations.Select(s => KeyValuePair.Create(s.Item.Id, state.Loads[s.Index]))))
        {
            Times = stations.Where(station => state.LoadTimesMs[station.Index] != MapState.NoTime)
                .ToDictionary(s => s.Item.Id, s => DateTimeOffset.FromUnixTimeMilliseconds(state.LoadTimesMs[s.Index])),
            OffAir = [.. stations.Where(station => !station.Item.OnAir).Select(station => station.Item.Id)],
        };
    }

    /// <summary>Adds the stations that a map's description lists and this version lacks, as off the air.</summary>
    public LoadsOfVersion WithAllOf(MapInfo map)
    {
        var lacking = MapInfoJson.WithUniqueIds(map.Stations).Select(mast => mast.Id).Except(Loads.Keys).ToList();
        return this with
        {
            Loads = new OrderedDictionary<string, double>(Loads.Concat(lacking.Select(id => KeyValuePair.Create(id, 0.0)))),
            OffAir = [.. OffAir ?? [], .. lacking],
        };
    }
}

/// <param name="Report">What was read, lifted, left out or assumed.</param>
internal sealed record ImportAnswer(ImportOutcome Outcome, MapSummary Map, IReadOnlyList<string> Report, IReadOnlyList<string> Warnings)
{
    /// <summary>For an update.</summary>
    public ChangeSummary? Changes { get; init; }
}

/// <summary>One line of an import's progress. It has one of the three, and the last line is a result or a problem.</summary>
internal sealed record ImportEvent(
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? Progress = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] ImportAnswer? Result = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] Problem? Problem = null)
{
    public const string MediaType = "application/x-ndjson";
}
