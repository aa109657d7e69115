using System.Text.Json;
using TiledPlanner.Core.Flights;
using TiledPlanner.Core.Maps;
using TiledPlanner.Core.Routing;
using TiledPlanner.Core.Space;
using TiledPlanner.Formats.Json;
using TiledPlanner.Formats.Missions;
using TiledPlanner.Formats.Text;
using TiledPlanner.Formats.Tracks;

namespace TiledPlanner.Formats.Routes;

/// <summary>
/// A route as GeoJSON features, told apart by their property "kind". A map with no place on the globe has metres for degrees.
/// </summary>
internal static class RouteGeoJson
{
    private const string FlightKind = "flight";

    public static void Write(Stream output, ExportNotes notes, MapInfo map)
    {
        var route = notes.Route;
        using var writer = new Utf8JsonWriter(output);
        writer.WriteStartObject();
        writer.WriteString("type", "FeatureCollection");
        writer.WriteStartArray("features");
        WriteFeature(writer, FlightKind, route.Flight.Waypoints, map, () =>
        {
            writer.WriteOptional("length_m", route.Flight.LengthM, 3);
            writer.WriteOptional("min_sinr_db", route.Flight.MinSinrDb, PathJson.DbDecimals);
            writer.WriteOptional("outage_m", route.Flight.OutageM, 3);
            writer.WriteNumber("handovers", route.Flight.Handovers);
            AnswerJson.WriteLink(writer, route.Flight.Link);
            writer.WriteString("mode", route.Mode.JsonName());
            notes.Write(writer);
        });
        if (!route.Path.IsEmpty)
        {
            // A line needs two points, and a route within one cell has one.
            var path = route.Path.Length > 1 ? route.Path : route.Path.AddRange(route.Path);
            WriteFeature(writer, "path", [.. path.Select(point => point.Position)], map, () =>
                WriteFigures(writer, route with { Path = path }));
        }

        foreach (var (kind, outages) in new[] { ("flight_outage", route.Flight.Outages), ("outage", route.Outages) })
        {
            foreach (var outage in outages)
            {
                WriteFeature(writer, kind, [outage.Start], map, () =>
                {
                    writer.WriteOptional("along_m", outage.AlongM, 3);
                    writer.WriteOptional("length_m", outage.LengthM, 3);
                });
            }
        }

        writer.WriteEndArray();
        writer.WriteEndObject();
        writer.Flush();
        output.WriteByte((byte)'\n');
    }

    /// <summary>Reads our own "flight" if there is one, or else every line, or else the points.</summary>
    public static Track Read(JsonValue json, TrackBuilder builder)
    {
        var features = json["features"]?.Items() ?? [json];
        var flights = features.Where(
            feature => Property(feature, "kind") is { Kind: JsonValueKind.String } kind && kind.Text() == FlightKind).ToList();
        var (lines, points) = (new List<List<FilePoint>>(), new List<FilePoint>());
        foreach (var feature in flights.Count > 0 ? flights : features)
        {
            if ((TypeOf(feature) == "feature" ? feature["geometry"] : feature) is { } geometry)
            {
                Collect(geometry, AltitudesOf(feature, builder), lines, points, builder);
            }
        }

        var stated = flights is [var own, ..] ? Property(own, "coordinates_in")?.Choice<Coordinates>() : null;
        return LineTrack.Of(lines, points, stated ?? (builder.Map.IsGeographic ? Coordinates.Degrees : Coordinates.Unstated), builder);
    }

    private static void WriteFigures(Utf8JsonWriter writer, FoundRoute route)
    {
        writer.WriteOptional("length_m", route.LengthM, 3);
        writer.WriteOptional("min_sinr_db", route.MinSinrDb, PathJson.DbDecimals);
        writer.WriteOptional("outage_m", route.OutageM, 3);
        writer.WriteNumber("handovers", route.Handovers);
        writer.WriteStartArray("sinr_db");
        foreach (var point in route.Path)
        {
            WriteNumber(writer, point.SinrDb, PathJson.DbDecimals);
        }

        writer.WriteEndArray();
        writer.WriteStartArray("station");
        foreach (var point in route.Path)
        {
            writer.WriteStringValue(point.Station);
        }

        writer.WriteEndArray();
    }

    private static void WriteFeature(
        Utf8JsonWriter writer, string kind, IReadOnlyList<Point3> points, MapInfo map, Action writeProperties)
    {
        var plane = map.Plane;
        writer.WriteStartObject();
        writer.WriteString("type", "Feature");
        writer.WriteStartObject("properties");
        writer.WriteString("kind", kind);
        writer.WriteString("coordinates_in", (plane is null ? Coordinates.Metres : Coordinates.Degrees).JsonName());
        writer.WriteString("altitude_from", (map.Terrain is null ? AltitudeFrom.Ground : AltitudeFrom.Sea).JsonName());
        if (map.Terrain is not null)
        {
            writer.WriteStartArray("agl");
            foreach (var point in points)
            {
                WriteNumber(writer, map.HeightOf(point), 3);
            }

            writer.WriteEndArray();
        }

        writeProperties();
        writer.WriteEndObject();
        writer.WriteStartObject("geometry");
        writer.WriteString("type", points.Count == 1 ? "Point" : "LineString");
        writer.WriteStartArray("coordinates");
        if (points is [var only])
        {
            WriteNumbers(writer, only, plane);
        }
        else
        {
            foreach (var point in points)
            {
                writer.WriteStartArray();
                WriteNumbers(writer, point, plane);
                writer.WriteEndArray();
            }
        }

        writer.WriteEndArray();
        writer.WriteEndObject();
        writer.WriteEndObject();
    }

    private static void WriteNumbers(Utf8JsonWriter writer, Point3 point, TangentPlane? plane)
    {
        var (north, east) = plane?.ToGeographic(point.X, point.Y) ?? (point.Y, point.X);
        var decimals = plane is null ? PathJson.MetreDecimals : Mission.DegreeDecimals;
        WriteNumber(writer, east, decimals);
        WriteNumber(writer, north, decimals);
        WriteNumber(writer, point.Z, PathJson.MetreDecimals);
    }

    private static void WriteNumber(Utf8JsonWriter writer, double value, int decimals)
    {
        Span<byte> text = stackalloc byte[JsonNumber.MaxBytes];
        writer.WriteRawValue(text[..JsonNumber.Format(text, value, decimals)], skipInputValidation: true);
    }

    private static JsonValue? Property(JsonValue feature, string key) =>
        feature["properties"] is { Kind: JsonValueKind.Object } all ? all[key] : null;

    private static string TypeOf(JsonValue json) => Spelling.Key(json.Required("type").Text());

    private static Altitudes AltitudesOf(JsonValue feature, TrackBuilder builder)
    {
        var from = Property(feature, "altitude_from")?.Choice<AltitudeFrom>();
        var altitudes = (feature["properties"] is { Kind: JsonValueKind.Object } all ? all.Members() : [])
            .Select(member => (member.Value, Name: UnitLabel.OfName(member.Key)))
            .Where(member => member.Value.Kind == JsonValueKind.Number && AltitudeLabels.Stems.Contains(member.Name.Stem)
                && member.Name is not ({ Stem: "", Label.Reference: null } or { Label.Unknown: not null }));
        return altitudes.OrderBy(member => member.Name.Label.Preference()).ToList() is [var (value, (_, label)), ..]
            ? new Altitudes(from, value.Number() * label.FactorTo(Dimension.Length), () => from ?? label.From(value.Place, builder))
            : new Altitudes(from, null, () => from);
    }

    private static void Collect(
        JsonValue geometry, Altitudes altitudes, List<List<FilePoint>> lines, List<FilePoint> points, TrackBuilder builder)
    {
        List<FilePoint> Points(IEnumerable<JsonValue> list) => [.. builder.Counted(list).Select(point => ReadPoint(point, altitudes))];
        switch (TypeOf(geometry))
        {
            case "linestring":
                lines.Add(Points(geometry.Required("coordinates").Items()));
                break;
            case "multilinestring":
                lines.AddRange(geometry.Required("coordinates").Items().Select(line => Points(line.Items())).Where(line => line.Count > 0));
                break;
            case "point":
                points.AddRange(Points([geometry.Required("coordinates")]));
                break;
            case "multipoint":
                points.AddRange(Points(geometry.Required("coordinates").Items()));
                break;
            case "geometrycollection":
                foreach (var part in geometry.Required("geometries").Items())
                {
                    Collect(part, altitudes, lines, points, builder);
                }

                break;
            case not ("polygon" or "multipolygon"):
                throw geometry.Required("type").Expected("a GeoJSON geometry, such as \"LineString\"");
        }
    }

    private static FilePoint ReadPoint(JsonValue json, Altitudes altitudes) =>
        json.Items().Take(3).ToList() is [var east, var north, .. var rest]
            ? rest is [{ Kind: not JsonValueKind.Null } up] && (up.Number() != 0 || altitudes.PropertyM is null)
                ? new FilePoint(east.Number(), north.Number(), up.Number(), altitudes.From, json.Place)
                : new FilePoint(east.Number(), north.Number(), altitudes.PropertyM, altitudes.PropertyFrom(), json.Place)
            : throw json.Expected("a position of two or three numbers");

    /// <summary>What a feature's positions count from, and the altitude that a property gives to those that have none.</summary>
    private sealed record Altitudes(AltitudeFrom? From, double? PropertyM, Func<AltitudeFrom?> PropertyFrom);
}
