using System.Text.Json;
using TiledPlanner.Core.Maps;
using TiledPlanner.Core.Radio;
using TiledPlanner.Core.Space;

namespace TiledPlanner.Formats.Json;

/// <summary>
/// A map's description. It reads back exactly but for ids that were used twice, and the terrain, which is large and travels apart.
/// Reading passes over unknown keys.
/// </summary>
internal static class MapInfoJson
{
    /// <summary>Writes into an object that is open.</summary>
    public static void WriteMembers(Utf8JsonWriter writer, MapInfo map)
    {
        writer.WriteBoolean("geographic", map.IsGeographic);
        WriteGrid(writer, map.Grid, map.Plane);
        writer.WriteNumber("tile", map.TileSide);
        if (map.Plane is { } plane)
        {
            writer.WriteStartObject("origin");
            writer.WriteNumber("lat", plane.Lat);
            writer.WriteNumber("lon", plane.Lon);
            writer.WriteEndObject();
        }

        writer.WriteOptional("ground_amsl", map.GroundAmslM);
        if (map.Terrain is { } terrain)
        {
            writer.WriteStartObject("terrain");
            writer.WriteNumber("floor_m", terrain.FloorM);
            writer.WriteNumber("ceiling_m", terrain.CeilingM);
            writer.WriteEndObject();
        }

        if (map.Route is { } route)
        {
            writer.WritePropertyName("route");
            RequestJson.Write(writer, route);
        }

        writer.WriteObjects("measurements", map.MeasuredLogs, log =>
        {
            writer.WriteString("name", log.Name);
            writer.WriteString("fingerprint", log.Fingerprint);
        });
        writer.WriteTexts("notes", map.Notes);
        writer.WriteObjects("warnings", map.Warnings, warning =>
        {
            writer.WriteString("code", warning.Code);
            writer.WriteString("summary", warning.Summary);
            writer.WriteString("message", warning.Message);
        });
        writer.WriteObjects("stations", WithUniqueIds(map.Stations), mast =>
        {
            writer.WriteString("id", mast.Id);
            writer.WriteCoordinates(mast.Position, map);
            writer.WriteOptional("azimuth", mast.AzimuthDeg);
            writer.WriteNumber("carrier_ghz", mast.CarrierGhz);
            writer.WriteBoolean("serves", mast.Serves);
            writer.WriteBoolean("on_air", mast.OnAir);
            writer.WriteOptional("removed", mast.Removed ? true : null);
        });
    }

    /// <summary>Clients index the list by id, so a removed station whose id a later one has gets its number added.</summary>
    public static Mast[] WithUniqueIds(IEnumerable<Mast> stations)
    {
        var (listed, taken) = (stations.ToArray(), stations.Where(mast => !mast.Removed).Select(mast => mast.Id).ToHashSet());
        for (var number = listed.Length - 1; number >= 0; number--)
        {
            while (listed[number] is { Removed: true } mast && !taken.Add(mast.Id))
            {
                listed[number] = mast with { Id = FormattableString.Invariant($"{mast.Id}#{number}") };
            }
        }

        return listed;
    }

    public static MapInfo Read(JsonValue json) =>
        new(ReadGrid(json.Required("grid")), json.Required("tile").Count(), [.. json.Required("stations").Items().Select(ReadMast)])
        {
            IsGeographic = json.Required("geographic").Flag(),
            Plane = json["origin"] is { } origin
                ? new TangentPlane(origin.Required("lat").Number(), origin.Required("lon").Number())
                : null,
            GroundAmslM = json["ground_amsl"]?.Number(),
            Route = json["route"] is { } route ? RequestJson.Read(route) : null,
            MeasuredLogs = [.. json["measurements"]?.Items().Select(ReadLog) ?? []],
            Notes = [.. json["notes"]?.Items().Select(note => note.Text()) ?? []],
            Warnings = [.. json["warnings"]?.Items().Select(ReadWarning) ?? []],
        };

    private static MeasuredLog ReadLog(JsonValue json) => new(json.Required("name").Text(), json.Required("fingerprint").Text());

    private static MapWarning ReadWarning(JsonValue json) =>
        new(json.Required("code").Text(), json.Required("summary").Text(), json.Required("message").Text());

    private static void WriteGrid(Utf8JsonWriter writer, Grid grid, TangentPlane? plane)
    {
        writer.WriteStartObject("grid");
        foreach (var (key, corner) in new[] { ("min", grid.Min), ("max", grid.Max) })
        {
            writer.WriteStartObject(key);
            writer.WriteCoordinates(corner, plane);
            writer.WriteEndObject();
        }

        writer.WriteNumber("cell", grid.CellM);
        writer.WriteNumber("nx", grid.Nx);
        writer.WriteNumber("ny", grid.Ny);
        writer.WriteNumber("nz", grid.Nz);
        writer.WriteEndObject();
    }

    private static Grid ReadGrid(JsonValue json) => new(
        PathJson.ReadPosition(json.Required("min")),
        json.Required("cell").Number(),
        json.Required("nx").Count(1),
        json.Required("ny").Count(1),
        json.Required("nz").Count(1));

    private static Mast ReadMast(JsonValue json) => new(
        json.Required("id").Text(),
        PathJson.ReadPosition(json),
        json["azimuth"]?.Number(),
        json.Required("carrier_ghz").Number(),
        json.Required("serves").Flag())
    {
        OnAir = json["on_air"]?.Flag() ?? true,
        Removed = json["removed"]?.Flag() ?? false,
    };
}
