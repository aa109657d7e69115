using System.Text.Json;
using TiledPlanner.Core.Maps;
using TiledPlanner.Core.Space;

namespace TiledPlanner.Formats.Json;

/// <summary>How all our JSON writes numbers, names and points.</summary>
internal static class JsonWriting
{
    /// <summary>A millimetre on the ground.</summary>
    public const int DegreeDecimals = 8;

    public static string JsonName<T>(this T value)
        where T : struct, Enum => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    /// <summary>
    /// Writes nothing for null, and null for a non-finite number. Without <paramref name="decimals"/>, the number reads back exactly.
    /// </summary>
    public static void WriteOptional(this Utf8JsonWriter writer, string key, double? value, int? decimals = null)
    {
        if (value is { } number)
        {
            Span<byte> text = stackalloc byte[JsonNumber.MaxBytes];
            writer.WritePropertyName(key);
            writer.WriteRawValue(text[..JsonNumber.Format(text, number, decimals)], skipInputValidation: true);
        }
    }

    public static void WriteOptional(this Utf8JsonWriter writer, string key, bool? value)
    {
        if (value is { } flag)
        {
            writer.WriteBoolean(key, flag);
        }
    }

    /// <summary>Writes x, y and z into the open object, and lat, lon and alt too where the map has a place on the globe.</summary>
    public static void WriteCoordinates(this Utf8JsonWriter writer, Point3 point, TangentPlane? plane, int? decimals = null)
    {
        writer.WriteOptional("x", point.X, decimals);
        writer.WriteOptional("y", point.Y, decimals);
        writer.WriteOptional("z", point.Z, decimals);
        if (plane?.ToGeographic(point.X, point.Y) is var (lat, lon))
        {
            writer.WriteOptional("lat", lat, DegreeDecimals);
            writer.WriteOptional("lon", lon, DegreeDecimals);
            writer.WriteOptional("alt", point.Z, decimals);
        }
    }

    /// <summary>Over terrain, z and alt are above the ground under the point, and amsl is above sea level.</summary>
    public static void WriteCoordinates(this Utf8JsonWriter writer, Point3 point, MapInfo map, int? decimals = null)
    {
        writer.WriteCoordinates(point with { Z = point.Z - map.GroundZ(point.X, point.Y) }, map.Plane, decimals);
        writer.WriteOptional("amsl", map.Terrain is null ? null : point.Z, decimals);
    }

    public static void WriteOptional(this Utf8JsonWriter writer, string key, DateTimeOffset? value)
    {
        if (value is { } time)
        {
            writer.WriteString(key, time.UtcDateTime);
        }
    }

    public static void WriteTexts(this Utf8JsonWriter writer, string key, IEnumerable<string> texts)
    {
        writer.WriteStartArray(key);
        foreach (var text in texts)
        {
            writer.WriteStringValue(text);
        }

        writer.WriteEndArray();
    }

    /// <summary>Writes an object for each item, as a list.</summary>
    public static void WriteObjects<T>(this Utf8JsonWriter writer, string key, IEnumerable<T> items, Action<T> writeMembers)
    {
        writer.WriteStartArray(key);
        foreach (var item in items)
        {
            writer.WriteStartObject();
            writeMembers(item);
            writer.WriteEndObject();
        }

        writer.WriteEndArray();
    }
}
