using System.Collections.Immutable;
using System.Security.Cryptography;
using TiledPlanner.Cluster.Wire;
using TiledPlanner.Core;
using TiledPlanner.Core.Maps;
using TiledPlanner.Core.Radio;
using TiledPlanner.Core.Space;
using TiledPlanner.Core.Tiles;

namespace TiledPlanner.Cluster.Storage;

/// <summary>
/// One import's scenario and gain slices in the database. Item 0 of the scenario is its outline, and item n + 1 station n's gain map.
/// The negative items came with format 2.
/// </summary>
internal sealed class StoredMap(Database database, string id) : ISliceStore
{
    private const int ReportItem = -1;
    private const int ExtrasItem = -2;
    private const int TerrainItem = -3;
    private const int MeasurementsItem = -4;

    private readonly Blobs scenarios = Blobs.Scenario(database, id);
    private readonly Blobs slices = Blobs.Slices(database, id);
    private readonly Lock gate = new();
    private Task<Outline>? outline;

    /// <summary>
    /// Equal for scenarios that say the same. The default tile side is no part of it, so that an upgrade may change that.
    /// </summary>
    public static string Fingerprint(Scenario scenario)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var (_, bytes) in Encode(scenario with { TileSide = scenario.TileSide ?? 0 }))
        {
            hash.AppendData(bytes);
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    /// <summary>The fingerprint that the same files had in format 1, which did not read a zone's id and dates.</summary>
    public static string FingerprintInFormat1(Scenario scenario) => Fingerprint(scenario with
    {
        Obstacles = scenario.Obstacles with
        {
            Zones = [.. scenario.Obstacles.Zones.Select(zone => zone with { Id = null, From = null, Until = null })],
        },
    });

    public async Task WriteScenarioAsync(Scenario scenario, CancellationToken cancellation)
    {
        await scenarios.WriteAsync(ReportItem, Codec.Encode(StoredReport.Of(scenario)), cancellation);
        foreach (var (item, bytes) in Encode(scenario))
        {
            await scenarios.WriteAsync(item, bytes, cancellation);
        }
    }

    /// <summary>The scenario without its gain maps. It is read once.</summary>
    public async Task<Scenario> ReadOutlineAsync(CancellationToken cancellation) => (await OutlineAsync(cancellation)).Scenario;

    /// <summary>A network's whole scenario: with the gain maps of the stations that are still as they were imported.</summary>
    public async Task<Scenario> WithGainMapsAsync(Network network, CancellationToken cancellation)
    {
        var ((imported, _, withGainMap), scenario) = (await OutlineAsync(cancellation), network.Scenario);
        var maps = new Dictionary<int, GainMap>();
        foreach (var station in withGainMap)
        {
            var map = await ReadAsync<StoredGainMap>(station + 1, cancellation);
            maps[station] = new GainMap(map.Box, map.GainDb);
        }

        // The networks that flights measured are as they were at the time, and may have imported stations that have changed since.
        var flights = scenario.Measurements?.Flights.Select(flight => flight.Baseline is { } then
            ? flight with { Baseline = then with { Stations = Filled(then.Stations, IsAsImported) } }
            : flight);
        return maps.Count == 0 ? scenario : scenario with
        {
            Stations = Filled(scenario.Stations, (_, i) => network.StationVersions[i] == 0),
            Measurements = flights is null ? null : new([.. flights]),
        };

        bool IsAsImported(Station station, int number) =>
            ScenarioDifference.Same(station with { OnAir = true }, imported.Stations[number] with { OnAir = true });

        ImmutableArray<Station> Filled(ImmutableArray<Station> stations, Func<Station, int, bool> isImported) =>
            [.. stations.Select((station, i) =>
                maps.TryGetValue(i, out var map) && isImported(station, i) ? station with { GainMap = map } : station)];
    }

    async Task<byte[]?> ISliceStore.ReadAsync(int tile, CancellationToken cancellation)
    {
        try
        {
            // While the database is away, a tile that was dropped from memory is built again, so that routes go on.
            return database.Outage is null ? await slices.ReadAsync(tile, cancellation) : null;
        }
        catch (PlannerUnavailableException e) when (e.Code == NodeErrors.StorageUnavailable)
        {
            return null;
        }
        catch (PlannerUnavailableException e) when (e.Code == NodeErrors.StorageDamaged)
        {
            return [];
        }
    }

    Task ISliceStore.WriteAsync(int tile, ReadOnlyMemory<byte> slice, CancellationToken cancellation) =>
        database.Outage is { } outage
            ? Task.FromException(new PlannerUnavailableException(NodeErrors.StorageUnavailable, outage))
            : slices.WriteAsync(tile, slice, cancellation);

    private static IEnumerable<(int Item, byte[] Bytes)> Encode(Scenario scenario)
    {
        yield return (0, Codec.Encode(StoredScenario.From(scenario)));
        foreach (var (number, station) in scenario.Stations.Index())
        {
            if (station.GainMap is { } map)
            {
                yield return (number + 1, Codec.Encode(new StoredGainMap(map.Box, map.GainDb)));
            }
        }

        if (StoredExtras.Of(scenario) is { } extras)
        {
            yield return (ExtrasItem, Codec.Encode(extras));
        }

        if (scenario.Terrain is { } terrain)
        {
            yield return (TerrainItem, Codec.Encode(StoredTerrain.Of(terrain)));
        }

        if (scenario.Measurements is { } measurements)
        {
            yield return (MeasurementsItem, Codec.Encode(StoredMeasurements.Of(measurements)));
        }
    }

    private Task<Outline> OutlineAsync(CancellationToken cancellation)
    {
        lock (gate)
        {
            if (outline is null or { IsFaulted: true })
            {
                outline = DecodeOutlineAsync();
            }

            return outline.WaitAsync(cancellation);
        }
    }

    private async Task<Outline> DecodeOutlineAsync()
    {
        var stored = await ReadAsync<StoredScenario>(0, CancellationToken.None);
        var scenario = stored.ToScenario() with
        {
            Terrain = (await FindAsync<StoredTerrain>(TerrainItem, CancellationToken.None))?.ToTerrain(),
            Measurements = (await FindAsync<StoredMeasurements>(MeasurementsItem, CancellationToken.None))?.ToSet(),
        };
        scenario = (await FindAsync<StoredExtras>(ExtrasItem, CancellationToken.None))?.AddTo(scenario) ?? scenario;
        scenario = (await FindAsync<StoredReport>(ReportItem, CancellationToken.None) ?? StoredReport.DerivedFrom(scenario))
            .AddTo(scenario);
        var withGainMap = stored.Stations.Index().Where(station => station.Item.HasGainMap).Select(station => station.Index);
        return new Outline(scenario, scenario.Tiling, [.. withGainMap]);
    }

    private async Task<T> ReadAsync<T>(int item, CancellationToken cancellation)
        where T : class, IMessage => await FindAsync<T>(item, cancellation) ?? throw Errors.MapGone();

    private async Task<T?> FindAsync<T>(int item, CancellationToken cancellation)
        where T : class, IMessage => await scenarios.ReadAsync(item, cancellation) is { } bytes ? Codec.Decode<T>(bytes) : null;

    private sealed record Outline(Scenario Scenario, Tiling Tiling, int[] WithGainMap);
}
